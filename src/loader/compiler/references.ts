// Whatever can be read and assigned. A load and a store each have their own checkpoint, which is
// what lets a task be preempted in the middle of `n++`.

import type * as t from "@babel/types";
import type { MacroArgument } from "../../kernel/core/macro.ts";
import { type Emitter, quote, type Rules } from "./emitter.ts";
import { isAssignable } from "./linker.ts";
import { cellOf, isGlobal, mathMember, readGlobal, readName } from "./names.ts";
import { isMember, keyName, type Member, unwrap } from "./nodes.ts";
import { isShared } from "./scopes.ts";

export interface Reference {
  /** Evaluates the parts of the reference, once. It is empty or ends with a comma. */
  readonly setUp: string;
  /** What a method that is read from it gets as `this`. */
  readonly holder?: string;
  /** Set for a member of `holder`. */
  readonly key?: string;
  /** Set for a local, which needs no help. */
  readonly plain?: string;
  read(): string;
  /** `value` is a temporary. */
  write(value: string): string;
  /** The code for a `Place`. */
  place(): string;
  remove?(): string;
}

/** A macro, such as WRITE_ONCE, may assign to a variable that is imported. */
function variable(out: Emitter, node: t.Node, forMacro: boolean): Reference {
  const meaning = out.linker.meaningOf(out.unit, node);
  if (!meaning && node.type === "Identifier") {
    const code = readGlobal(out, node);
    return {
      setUp: "",
      read: () => code,
      write: () => `$notDefined(${quote(node.name)})`,
      place: () => code,
    };
  }
  if (
    meaning?.kind !== "variable" ||
    (!forMacro && meaning.binding !== out.unit.scopes.bindings.get(node))
  )
    out.refuse(
      node,
      "an imported name cannot be assigned to",
      "Only the file that declares a variable can set it.",
    );
  const { binding } = meaning;
  const { alias } = binding;
  if (binding.kind === "const") {
    const fail = `($running.site=${out.site(node)},$assignedToConstant(${quote(binding.name)},${alias}))`;
    return { setUp: "", read: () => alias, write: () => fail, place: () => fail };
  }
  const cell = isShared(binding) ? cellOf(binding) : undefined;
  return {
    setUp: "",
    plain: cell ? undefined : alias,
    read: () => readName(out, node, meaning),
    write: (value) =>
      `(${out.checkpoint(node)},$running.watching&&$writeVariable(${cell},${value}),${alias}=${value})`,
    place: () => `$variablePlace(${cell},()=>${alias},$value=>{${alias}=$value})`,
  };
}

function superMember(out: Emitter, node: Member): Reference {
  const key = out.temporary();
  const self = out.lexical("this", "this");
  const name = keyName(node.property, node.computed);
  const parts = `${out.frame.home},${key},${self}`;
  return {
    setUp: `${key}=${name === undefined ? out.emit(node.property) : quote(name)},`,
    holder: self,
    read: () => `$superGet(${parts})`,
    write: (value) => `$superSet(${parts},${value})`,
    place: () => `$superPlace(${parts})`,
  };
}

/** `object` writes the holder, given the temporary that it goes in. */
export function member(out: Emitter, node: Member, object?: (holder: string) => string): Reference {
  if (node.object.type === "Super") return superMember(out, node);
  const holder = out.temporary();
  const name = keyName(node.property, node.computed);
  const key = node.computed ? out.temporary() : quote(name);
  let setUp = `${holder}=${object ? object(holder) : out.emit(node.object)},`;
  if (node.computed) setUp += `${key}=${out.emit(node.property)},`;

  const access = node.computed ? `${holder}[${key}]` : `${holder}.${name}`;
  const indexesPointer = `typeof ${key}==="number"&&${holder} instanceof $Pointer`;
  const before = (announce: string) => `${out.checkpoint(node)},$running.watching&&${announce}`;
  return {
    setUp,
    holder,
    key,
    read() {
      const load = node.computed ? `${indexesPointer}?${holder}.$get(${key}):${access}` : access;
      return `(${before(`$readMember(${holder},${key})`)},${load})`;
    },
    write(value) {
      const fast = node.computed
        ? `${indexesPointer}?(${holder}.$set(${key},${value}),${value}):`
        : "";
      return `(${before(`$writeMember(${holder},${key},${value})`)},${fast}${access}=${value})`;
    },
    place() {
      if (node.property.type !== "PrivateName") return `$memberPlace(${holder},${key})`;
      const accessors = `()=>$holder.${name},$value=>{$holder.${name}=$value}`;
      return `($holder=>$memberPlace($holder,${key},${accessors}))(${holder})`;
    },
    remove: () => `(${before(`$writeMember(${holder},${key})`)},delete ${access})`,
  };
}

export function reference(out: Emitter, wrapped: t.Node, forMacro = false): Reference {
  const node = unwrap(wrapped);
  return isMember(node) && !out.linker.meaningOf(out.unit, node)
    ? member(out, node)
    : variable(out, node, forMacro);
}

/** A member that is known as the module is compiled: of `Math`, or of an imported namespace. */
export function knownMember(out: Emitter, node: Member): string | undefined {
  const meaning = out.linker.meaningOf(out.unit, node);
  return meaning ? readName(out, node, meaning) : mathMember(out, node);
}

/** A macro's argument, as a `Place`. */
export function place(out: Emitter, wrapped: t.Node, passing: MacroArgument): string {
  const node = unwrap(wrapped);
  const meaning = out.linker.meaningOf(out.unit, node);
  const assignable = meaning
    ? meaning.kind === "variable" && isAssignable(meaning.binding, passing)
    : node.type === "MemberExpression";
  if (!assignable) return `$valuePlace(${out.emit(node)})`;
  const target = reference(out, node, true);
  return `(${target.setUp}${target.place()})`;
}

/** Assigns `value` to a variable or a member. */
export function assign(out: Emitter, left: t.Node, value: () => string): string {
  const target = reference(out, left);
  if (target.plain) return `(${target.plain}=${value()})`;
  const result = out.temporary();
  return `(${target.setUp}${result}=${value()},${target.write(result)})`;
}

export const referenceRules: Rules = {
  Identifier(out, node) {
    if (isGlobal(out, node as t.Node)) return readGlobal(out, node);
    const meaning = out.linker.meaningOf(out.unit, node);
    return readName(out, node, meaning as NonNullable<typeof meaning>);
  },
};
