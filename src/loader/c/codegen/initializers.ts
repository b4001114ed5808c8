// Giving a variable its first value.
import type { Token } from "../token.ts";
import type { Initializer, Variable } from "../tree.ts";
import { sizeOf } from "../types.ts";
import { kernelType } from "./boundary.ts";
import { rawCall } from "./builtins.ts";
import type { Emitter } from "./emitter.ts";
import { noteLiteral } from "./expressions.ts";
import { isAggregate, type MemoryPlace, type Place, storing, write } from "./places.ts";

type Entry = Initializer[number];

/** A table of more integers than this is stored as data, which is far less to compile. */
const MANY = 8;

function isPlainInteger({ value, bits }: Entry): boolean {
  return value.kind === "constant" && !bits;
}

function bytesOf(entries: Initializer): Uint8Array {
  const end = entries.reduce((most, { offset, type }) => Math.max(most, offset + sizeOf(type)), 0);
  const bytes = new Uint8Array(end);
  for (const { offset, type, value } of entries) {
    let rest = value.kind === "constant" ? value.value : 0n;
    for (let i = 0; i < sizeOf(type); i++, rest >>= 8n) bytes[offset + i] = Number(rest & 0xffn);
  }
  return bytes;
}

function setPart(out: Emitter, whole: MemoryPlace, { offset, bits, type, value }: Entry): void {
  const place = { ...whole, offset, bits };
  const at = `${whole.pointer},${offset}`;
  if (value.kind === "builtin" && value.name === "__kmod_initializer") {
    rawCall(out, value, [`$typedFor($advance(${at}),${kernelType(out.output, type)})`]);
  } else if (value.kind === "string" && type.kind === "array") {
    noteLiteral(out, value);
    out.add(`$zero(${at},${sizeOf(type)})`);
    out.add(`$storeBytes(${at},${out.output.bytes(value.bytes.subarray(0, sizeOf(type)))})`);
  } else {
    const code = out.value(value);
    // One checkpoint has covered the whole variable, but copying a struct may fault.
    if (isAggregate(type)) write(out, place, type, code, value.token);
    else out.add(storing(out, place, type, code));
  }
}

export function initialize(out: Emitter, variable: Variable, place: Place, token: Token): void {
  const { type, initializer = [], storage } = variable;
  const [first] = initializer;
  const setsUp = first?.value.kind === "builtin" && first.value.name === "__kmod_initializer";
  if (place.kind !== "memory" || (!isAggregate(type) && !setsUp)) {
    const zero = type.kind === "pointer" ? "null" : "0";
    write(out, place, type, first ? out.value(first.value) : zero, token);
    return;
  }
  const isCopy =
    first?.value.type.kind === "record" && !setsUp && sizeOf(first.type) === sizeOf(type);
  out.checkpoint(token);
  if (storage === "automatic" && !isCopy) out.add(`$zero(${place.pointer},0,${sizeOf(type)})`);
  if (initializer.length > MANY && initializer.every(isPlainInteger)) {
    out.add(`$storeBytes(${place.pointer},0,${out.output.bytes(bytesOf(initializer))})`);
    return;
  }
  for (const entry of initializer) out.briefly(() => setPart(out, place, entry));
}
