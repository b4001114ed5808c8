// The tags of structs, unions and enums: which type a mention or a definition is of.
import type { Token } from "../token.ts";
import type { IntegerType, RecordType } from "../types.ts";
import type { Parser } from "./parser.ts";
import type { Scope, Tag } from "./scope.ts";
import { UNSIGNED } from "./type-rules.ts";
import { conflict } from "./variables.ts";

export function newTaggedType(p: Parser, keyword: string, tag?: Token): RecordType | IntegerType {
  const name = tag && `${keyword} ${tag.text}`;
  if (keyword !== "struct" && keyword !== "union") {
    return { ...UNSIGNED, name: name ?? "enum <anonymous>", enumeration: {} };
  }
  const record = {
    keyword,
    name,
    library: p.inLibrary,
    members: undefined,
    size: 0,
    align: 1,
  } as const;
  return { kind: "record", record };
}

function declare(p: Parser, scope: Scope, keyword: string, token: Token): Tag {
  return scope.addTag(token.text, {
    keyword,
    token,
    type: newTaggedType(p, keyword, token),
    defined: false,
  });
}

function checked(p: Parser, tag: Tag, keyword: string, name: Token): Tag {
  if (tag.keyword !== keyword)
    conflict(p, name, tag, `'${name.text}' defined as wrong kind of tag`);
  return tag;
}

/**
 * A header's mention of a record does not fetch its definition. That may hold, by value, the very
 * record that is being defined.
 */
function mentionedInLibrary(p: Parser, keyword: string, name: Token): Tag {
  const known = keyword === "enum" ? p.libraryTag(name.text) : undefined;
  if (known) return known;
  const usersOwn = p.fileScope.findTag(name.text);
  const isOpaque = !p.file.declarationOf(name.text, "tag");
  if (isOpaque && usersOwn?.keyword === keyword) return usersOwn;
  const inBlock = p.mentioned.get(name.text);
  if (isOpaque && inBlock?.keyword === keyword && !inBlock.defined) {
    return p.libraryScope.addTag(name.text, inBlock);
  }
  const tag = declare(p, p.libraryScope, keyword, name);
  if (tag.type.kind === "record") p.postponed.set(tag.type.record, name.text);
  return tag;
}

/** `struct x`, with no braces after it. */
export function mentionedTag(p: Parser, keyword: string, name: Token): Tag {
  const shadows = p.at(";") && p.scope !== p.outermost && p.peek(-3).text.match(/^[;{}]$/);
  const visible = shadows ? p.scope.tags?.get(name.text) : p.scope.findTag(name.text);
  if (visible) return checked(p, visible, keyword, name);
  if (p.inLibrary) return mentionedInLibrary(p, keyword, name);
  const library = shadows ? undefined : p.libraryTag(name.text);
  if (library) return checked(p, library, keyword, name);
  // Linux's headers declare many tags ahead that ours do not, so a prototype keeps none to itself.
  let { scope } = p;
  while (scope.isPrototype && scope.parent) scope = scope.parent;
  const tag = declare(p, scope, keyword, name);
  if (!shadows) p.mentioned.set(name.text, tag);
  return tag;
}

/** `struct x`, with its `{` next. */
export function definedTag(p: Parser, keyword: string, name: Token): Tag {
  let tag = p.scope.tags?.get(name.text);
  if (!tag && p.scope === p.fileScope) {
    // What the library has only mentioned is the user's to define.
    const mentioned = p.libraryScope.findTag(name.text) && p.libraryTag(name.text);
    if (mentioned?.keyword === keyword && !mentioned.defined)
      tag = p.scope.addTag(name.text, mentioned);
  }
  tag = checked(p, tag ?? declare(p, p.scope, keyword, name), keyword, name);
  if (tag.defined) conflict(p, name, tag, `redefinition of '${keyword} ${name.text}'`);
  tag.defined = true;
  tag.token = name;
  return tag;
}
