// Variables whose address is taken, and so live in kernel memory.
import { running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { variableAddress } from "./addresses.ts";
import { Block } from "./block.ts";
import { LiteralStruct } from "./kernel-struct.ts";
import {
  type CType,
  type InitializerOf,
  isPointer,
  type Pointer,
  type Ptr,
  pointerTo,
  requireType,
} from "./pointer.ts";
import { initializers, StructType } from "./struct.ts";

/** A module's whole image is mapped in less than this on Linux. */
export const MAX_VARIABLE_SIZE = 256 * 1024 * 1024;

function create<Type extends CType>(
  region: "static" | "stack",
  type: Type,
  initial: InitializerOf<Type> | undefined,
): Ptr<Type> {
  requireType(type, "the first argument");
  if (type.size > MAX_VARIABLE_SIZE) {
    badArgument(`${type.name} is over the ${MAX_VARIABLE_SIZE >> 20} MiB that a variable may have`);
  }
  const block = new Block(region, variableAddress(type.size, Math.max(type.align, 8)), type.size);
  const pointer = pointerTo(type, block);
  if (region === "static") block.fill(0, type.size, 0);
  if (initial !== undefined) type.store(pointer as never, 0, initial);
  return type instanceof LiteralStruct ? type.load(pointer as never, 0) : pointer;
}

/** Zeroed memory that lasts while anything points to it: for `DEFINE_MUTEX` and its kind. */
export function staticVariable<Type extends CType>(
  type: Type,
  initial?: InitializerOf<Type>,
): Ptr<Type> {
  return create("static", type, initial);
}

/** The initial value of a struct that knows its own address. It also serves as such a struct. */
export function initializer<Type extends CType>(
  type: Type,
  setUp: (target: Ptr<Type>) => void,
): Ptr<Type> {
  const pointer = staticVariable(type);
  setUp(pointer);
  initializers.set(pointer as Pointer, setUp);
  return pointer;
}

/**
 * Declares a variable whose address is needed, and gives the pointer to it. A scalar is read and
 * set through `.value`. At the top level it is static and starts as zeros. In a function it is on
 * the stack: it is uninitialised unless given a value, and ends when the function returns.
 */
export function variable<Type extends CType>(type: Type, initial?: InitializerOf<Type>): Ptr<Type> {
  return create(running.task.module?.state === "unformed" ? "static" : "stack", type, initial);
}

/**
 * Compiled code passes the value of each `const name = call()` through here, which is how reports
 * know a lock or a struct by its name. `local` says that the name is a function's, and that no
 * closure captures it: a stack variable declared that way ends with the call.
 */
export function declare<Value>(value: Value, name: string, local: boolean): Value {
  if (isPointer(value)) {
    nameVariable(value.$block, name, local);
  } else if (value instanceof StructType && (value.name === "struct" || value.name === "union")) {
    value.name += ` ${name}`;
  }
  return value;
}

function nameVariable(block: Block, name: string, local: boolean): void {
  const isVariable = block.region === "static" || block.region === "stack";
  if (!isVariable || block.name !== undefined || block.allocatedAt !== running.site) return;
  block.name = name;
  const { task } = running;
  if (local && block.region === "stack") {
    // A declaration in a loop must not make the list grow with every turn.
    if (task.locals.length > 4096) task.locals.splice(0, 2048);
    task.locals.push({ depth: task.callers.length, block });
  }
}
