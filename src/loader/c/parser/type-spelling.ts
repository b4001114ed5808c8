// Types as gcc writes them in its messages.
import type { Type } from "../types.ts";

const MAX_LENGTH = 300;

function spell(type: Type, inner: string, aliases: boolean): string {
  const qualifiers = `${type.const ? "const " : ""}${type.volatile ? "volatile " : ""}`;
  const named = (name: string) => `${qualifiers}${name}${/^$|^\[/.test(inner) ? "" : " "}${inner}`;
  if (aliases && type.alias) return named(type.alias);
  switch (type.kind) {
    case "void":
      return named("void");
    case "integer":
      return named(type.name);
    case "record":
      return named(type.record.name ?? `${type.record.keyword} <anonymous>`);
    case "array":
      return spell(type.element, `${inner}[${type.length ?? ""}]`, aliases);
    case "pointer": {
      const { target } = type;
      const stars = `*${qualifiers && ` ${qualifiers}`}${inner}`.trimEnd();
      const suffixed = target.kind === "array" || target.kind === "function";
      return spell(target, suffixed && !(aliases && target.alias) ? `(${stars})` : stars, aliases);
    }
    case "function": {
      // Parameters keep their typedefs, which written out can double the text at each level.
      const list = type.parameters.map((parameter) => spell(parameter, "", true));
      if (type.variadic) list.push("...");
      if (type.prototyped && list.length === 0) list.push("void");
      return spell(type.result, `${inner}(${list.join(", ").slice(0, MAX_LENGTH)})`, aliases);
    }
  }
}

/** `'size_t' {aka 'long unsigned int'}` */
export function quoted(type: Type): string {
  const written = spell(type, "", true);
  const meant = spell(type, "", false);
  return written === meant ? `'${written}'` : `'${written}' {aka '${meant}'}`;
}
