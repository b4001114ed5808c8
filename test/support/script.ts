import { expect } from "vitest";
import { Machine } from "./machine.ts";

/** A linked struct for each container, and a way to allocate one. It is all on the first line. */
export const ITEM = `const item = struct({ key: int, node: list_head, hashed: hlist_node, leaf: rb_node, lazy: llist_node, ref: kref }); function make(key) { const made = cast(item, kzalloc(sizeof(item), GFP_KERNEL)); made.key = key; return made; }`;

/** Runs statements as a module's init. Their first line is line 1. */
export function runInit(statements, { top = "", ...options } = {}) {
  const machine = new Machine(options);
  machine.load(`${top} function init() { ${statements}\nreturn 0; }`);
  return machine;
}

/** What correct statements log. */
export function logOf(statements, options = {}) {
  const machine = runInit(statements, options);
  expect(machine.findings.map(({ message }) => message)).toEqual([]);
  return machine.dmesg.filter((line) => !line.includes("taint"));
}

/** The value of each expression, as text. */
function valuesOf(expressions, setUp = "") {
  const logs = expressions.map((expression) => `printk("%s\\n", String(${expression}));`);
  return logOf(`${setUp}\n${logs.join("\n")}`);
}

/** Checks a table of expressions and what each gives. */
export function expectValues(table, setUp = "") {
  const values = valuesOf(Object.keys(table), setUp);
  const found = Object.fromEntries(Object.keys(table).map((key, i) => [key, values[i]]));
  const wanted = Object.entries(table).map(([key, value]) => [key, String(value)]);
  expect(found).toEqual(Object.fromEntries(wanted));
}
