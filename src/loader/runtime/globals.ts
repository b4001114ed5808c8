// What stands behind names that a module does not declare itself.

import { running } from "../../kernel/core/context.ts";
import { LanguageError } from "../../kernel/core/exceptions.ts";
import type { Site } from "../../kernel/core/site.ts";
import { LiveValue } from "../../kernel/core/symbol.ts";
import { isPointer } from "../../kernel/data/pointer.ts";
import { type Library, libraries } from "../kernel-exports.ts";
import { math } from "./arithmetic.ts";
import { modified } from "./operands.ts";

export function notDefined(name: string): never {
  throw new ReferenceError(`${name} is not defined`);
}

export function assignedToConstant(name: string, value: unknown): never {
  modified(value, running.site as Site);
  if (isPointer(value) && value.$type.kind === "struct") {
    throw new LanguageError(
      `${name} is a constant: copy a struct with Object.assign(${name}, from)`,
    );
  }
  throw new LanguageError(`${name} is a constant: declare it with \`let\` to assign to it`);
}

/** `Math` as a value, where the compiler cannot see which member is taken. */
export const repeatableMath: object = Object.create(Math, {
  ...Object.fromEntries(
    ["min", "max", "abs", "floor", "ceil", "round", "trunc"].map((name) => [
      name,
      { value: (...args: unknown[]) => math(name, args) },
    ]),
  ),
  random: {
    value() {
      throw new LanguageError("a module cannot use Math.random: use get_random_u32()");
    },
  },
});

/** The value of `import * as name`, or of a module's exports. */
export function namespace(getters: [name: string, get: () => unknown][]): object {
  const members = getters.map(([name, get]) => [name, { get, enumerable: true }]);
  return Object.create(null, Object.fromEntries(members));
}

export function libraryNamespace(library: Library): object {
  return namespace(
    Object.entries(libraries[library]).map(([name, symbol]) => [
      name,
      () => (symbol instanceof LiveValue ? symbol.read() : symbol),
    ]),
  );
}

/** Adds a member to an enum. A number also leads back to its name. */
export function enumMember(
  members: Record<string, unknown>,
  name: string,
  value: unknown,
): unknown {
  members[name] = value;
  if (typeof value === "number") members[value] = name;
  return value;
}

/** Exports a variable from a TypeScript namespace. */
export function exportFrom(
  holder: object,
  name: string,
  get: () => unknown,
  set: (value: unknown) => void,
): void {
  Object.defineProperty(holder, name, { get, set, enumerable: true, configurable: true });
}

/** `a` in `` a`...` `` gets its strings from this. */
export function templateStrings(strings: TemplateStringsArray): TemplateStringsArray {
  return strings;
}
