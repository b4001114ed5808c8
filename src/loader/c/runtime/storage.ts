// Where C's variables live: static ones, those on the stack, and the arguments of a `va_list`.
import { running } from "../../../kernel/core/context.ts";
import { badArgument } from "../../../kernel/core/exceptions.ts";
import { STACK_OVERFLOW } from "../../../kernel/core/findings.ts";
import { currentFunction, here, oops, report } from "../../../kernel/core/report.ts";
import type { Site } from "../../../kernel/core/site.ts";
import { variableAddress } from "../../../kernel/data/addresses.ts";
import { Block, type Region, UNSET } from "../../../kernel/data/block.ts";
import { UNINITIALIZED } from "../../../kernel/data/findings.ts";
import { type CType, type Pointer, pointerTo } from "../../../kernel/data/pointer.ts";
import { hidden } from "../../../kernel/data/reference.ts";
import { num_online_cpus } from "../../../kernel/sched/cpus.ts";
import { copy, zero } from "./memory.ts";
import { BytePointer, type CPointer } from "./pointers.ts";

export { spreadOverCpus } from "../../../kernel/mm/percpu.ts";

/** x86-64's THREAD_SIZE. */
const STACK_SIZE = 16 * 1024;
/** The least that a call takes: its return address, and one saved register. */
const FRAME_SIZE = 16;

/** What the compiler knows of a variable in memory. */
export interface Layout {
  readonly name: string | undefined;
  readonly size: number;
  readonly align: number;
  readonly type: CType;
  readonly site: Site | undefined;
}

function allocate(region: Region, { name, size, align, type, site }: Layout): Pointer {
  const block = new Block(region, variableAddress(size, Math.max(align, 8)), size);
  block.name = name;
  block.allocatedAt = site ?? block.allocatedAt;
  // The block remembers this, and a report of a race names the member from it.
  if (running.watching && type.kind === "struct") pointerTo(type, block);
  return new BytePointer(block, 0, 0, size);
}

/** `size` includes any flexible array. */
export function staticVariable(layout: Layout, size: number): Pointer {
  const pointer = allocate("static", { ...layout, size });
  pointer.$block.fill(0, size, 0);
  return pointer;
}

/** A `DEFINE_PER_CPU` variable. It stands for the first of its copies. */
export function perCpuVariable(layout: Layout, size: number): Pointer {
  const { $block } = staticVariable(layout, size * num_online_cpus());
  return new BytePointer($block, 0, 0, size);
}

/** A variable as `module.statics` lists it. */
export function listed({ $block }: Pointer, { type }: Layout): unknown {
  return pointerTo(type, $block);
}

/** Makes a `const` variable read-only, once it has its value. */
export function protect({ $block }: Pointer): void {
  $block.region = "literal";
}

export function decode(base64: string): Uint8Array {
  return Buffer.from(base64, "base64");
}

export function literal(bytes: Uint8Array): Pointer {
  const block = new Block("literal", variableAddress(bytes.length), bytes.length);
  block.write(0, bytes);
  return new BytePointer(block, 0, 0, bytes.length);
}

/** A variable that ends as the current function returns. */
export function stackVariable(layout: Layout): Pointer {
  const { locals, callers } = running.task;
  const used = (locals.at(-1)?.used ?? 0) + layout.size;
  if (used + callers.length * FRAME_SIZE > STACK_SIZE) stackExhausted(layout, used);
  const pointer = allocate("stack", layout);
  locals.push({ depth: callers.length, block: pointer.$block, used });
  return pointer;
}

function stackExhausted({ name, size, site }: Layout, used: number): never {
  const variable = name ? `"${name}"` : "a temporary value";
  const others = used > size ? `, on top of ${used - size} in use` : "";
  oops(STACK_OVERFLOW, {
    message: `the kernel's 16 KiB stack ran out in ${currentFunction()}(): ${variable} takes ${size} bytes${others}`,
    sites: [
      ["declared here", site],
      ["called from here", running.task.callers.at(-1)],
    ],
    headline: "BUG: TASK stack guard page was hit",
    help: "Allocate large buffers with kmalloc, and turn deep recursion into a loop.",
  });
}

/** Memory that lasts while anything points to it: a struct that is a value, and no variable. */
export function temporary(layout: Layout): Pointer {
  return allocate("stack", layout);
}

export function duplicate(value: CPointer, layout: Layout): Pointer {
  const result = temporary(layout);
  copy(result, 0, value, layout.size);
  return result;
}

/** A declaration with no value was reached again, so the variable holds nothing once more. */
export function forget(pointer: Pointer | undefined): void {
  const block = pointer?.$block;
  block?.storage.shadow.fill(UNSET, block.base, block.base + block.size);
}

/** Reports a read of a local that is in no memory, and that nothing has set. */
export function unsetLocal(name: string, declared: Site | undefined): void {
  report(UNINITIALIZED, {
    message: `read of the variable "${name}", which nothing has set`,
    sites: [here("read here"), ["declared here", declared]],
    headline: `BUG: KMSAN: uninit-value in ${currentFunction()}`,
    help: "Give it a value on every path that leads here.",
  });
}

/** Reports that a function which has a result came to its closing brace. */
export function missingResult(name: string): void {
  report(UNINITIALIZED, {
    message: `${name}() ended without returning a value`,
    sites: [here("ended here")],
    help: "Return a value on every path. The caller gets whatever a register happens to hold.",
  });
}

/** A `va_list` holds the arguments that are left, so copying its bytes is `va_copy`. */
const remaining = hidden<readonly unknown[]>();

export function startArguments(list: Pointer, values: readonly unknown[]): void {
  zero(list, 0, 24);
  remaining.store(list, list.$offset, values);
}

export function argumentsIn(list: Pointer): readonly unknown[] {
  return (
    remaining.load(list, list.$offset) ?? badArgument("va_start() has not set this va_list up")
  );
}

export function nextArgument(list: Pointer): unknown {
  const values = argumentsIn(list);
  if (values.length === 0) badArgument("the caller passed no more arguments");
  remaining.store(list, list.$offset, values.slice(1));
  return values[0];
}
