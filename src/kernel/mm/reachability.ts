import { running } from "../core/context.ts";
import { Module } from "../core/module.ts";
import { LiveValue } from "../core/symbol.ts";
import { Block } from "../data/block.ts";
import { isPointer } from "../data/pointer.ts";
import { Task } from "../sched/task.ts";
import { blocksOwnedBy } from "./heap.ts";

/** What a value refers to. Through a module, a task or the kernel, everything would be reached. */
function* referents(value: object): Iterable<unknown> {
  if (value instanceof Module || value instanceof Task || value === running.kernel) return;
  if (value instanceof LiveValue) {
    yield value.read();
  } else if (isPointer(value)) {
    yield value.$block;
  } else if (value instanceof Block) {
    for (const slot of Object.keys(value.references ?? [])) {
      // A pointer in a packed struct may start anywhere in its eight bytes.
      for (let i = 0; i < 8; i++)
        yield value.referenceAt(Math.min(Number(slot) * 8 + i, value.size - 8));
    }
  } else if (value instanceof Map || value instanceof Set) {
    yield* value.keys();
    yield* value.values();
  } else if (!ArrayBuffer.isView(value)) {
    for (const property of Object.values(Object.getOwnPropertyDescriptors(value))) {
      yield property.value;
    }
  }
}

/** The blocks that can be reached from a module's variables, or from the blocks that it owns. */
export function reachableBlocks(module: Module): Block[] {
  const seen = new Set<object>([module.statics, ...blocksOwnedBy(module)]);
  // A set's iteration takes in what is added meanwhile.
  for (const value of seen) {
    for (const next of referents(value)) if (typeof next === "object" && next) seen.add(next);
  }
  return [...seen].filter((value) => value instanceof Block);
}
