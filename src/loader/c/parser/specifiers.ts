// The words that begin a declaration: its storage class, qualifiers and base type.
import type { Token } from "../token.ts";
import { alignOf, type Type } from "../types.ts";
import { alignment, attributes, parenthesized } from "./attributes.ts";
import { isLvalue } from "./conversions.ts";
import { ABANDONED } from "./cursor.ts";
import { typeName } from "./declarators.ts";
import { enumBody } from "./enums.ts";
import { SPECIFIER_KEYWORDS } from "./keywords.ts";
import type { Attributes, Parser, Specifiers } from "./parser.ts";
import { recordBody } from "./records.ts";
import { definedTag, mentionedTag, newTaggedType } from "./tags.ts";
import * as types from "./type-rules.ts";
import { unqualified } from "./type-rules.ts";

/** By their words in alphabetical order, less an `int` that adds nothing. */
const BASIC_TYPES = new Map<string, Type>([
  ["void", types.VOID],
  ["_Bool", types.BOOL],
  ["char", types.CHAR],
  ["char signed", types.SIGNED_CHAR],
  ["char unsigned", types.UNSIGNED_CHAR],
  ["short", types.SHORT],
  ["short signed", types.SHORT],
  ["short unsigned", types.UNSIGNED_SHORT],
  ["int", types.INT],
  ["signed", types.INT],
  ["unsigned", types.UNSIGNED],
  ["long", types.LONG],
  ["long signed", types.LONG],
  ["long unsigned", types.UNSIGNED_LONG],
  ["long long", types.LONG_LONG],
  ["long long signed", types.LONG_LONG],
  ["long long unsigned", types.UNSIGNED_LONG_LONG],
  ["float", types.FLOAT],
  ["double", types.DOUBLE],
]);
const TWO_TYPES = "two or more data types in declaration specifiers";

function basicType(p: Parser, words: string[], at: Token): Type {
  const name = words
    .sort()
    .join(" ")
    .replace(/^int (?=long|short|signed|unsigned)/, "");
  if (name === "double long") p.unsupported(at, "'long double'");
  return BASIC_TYPES.get(name) ?? p.fail(at, TWO_TYPES);
}

/** tagged: ("struct" | "union" | "enum") attributes (name | name? body) */
function taggedType(p: Parser, keyword: string): Type {
  const own = attributes(p);
  const name = p.atIdentifier() ? p.next() : undefined;
  if (!p.at("{")) return mentionedTag(p, keyword, name ?? p.expected("'{'")).type;
  const tag = name && definedTag(p, keyword, name);
  let type = tag?.type ?? newTaggedType(p, keyword);
  if (type.kind === "record") recordBody(p, type, own);
  else type = enumBody(p, type, own);
  if (tag) tag.type = type;
  return type;
}

/** typeof: "typeof" "(" (type-name | expression) ")" */
function typeOf(p: Parser): Type {
  if (p.startsType(p.token)) return typeName(p);
  const { inStaticInitializer } = p;
  p.inStaticInitializer = false;
  const operand = p.grammar.expression(p);
  p.inStaticInitializer = inStaticInitializer;
  if (operand.kind === "member" && operand.member.bits) {
    p.fail(operand.token, "'typeof' applied to a bit-field");
  }
  return isLvalue(operand) ? operand.type : unqualified(operand.type);
}

function alignAs(p: Parser): number {
  if (!p.startsType(p.token)) return alignment(p);
  const type = typeName(p);
  if (!p.isComplete(type))
    p.fail(p.previous, "invalid application of '_Alignas' to incomplete type");
  return alignOf(type);
}

/** Whether a name that is no type stands where only a type could: `foo_t x`, `foo_t *x`. */
export function atUnknownType(p: Parser): boolean {
  if (!p.atIdentifier()) return false;
  const after = p.peek(1);
  if (after.kind !== "name" && after.text !== "*") return false;
  const entity = p.lookUp(p.token.text);
  return !entity || entity.kind === "invalid";
}

/** The type that the name which is next stands for. */
function namedType(p: Parser): Type | undefined {
  const { token } = p;
  const entity = p.lookUp(token.text);
  if (entity?.kind === "typedef") return entity.type;
  if (entity?.kind === "invalid" && p.peek(1).text !== "(") return types.INVALID;
  if (!atUnknownType(p)) return undefined;
  const keyword = p.scope.findTag(token.text)?.keyword;
  const message = `unknown type name '${token.text}'`;
  if (keyword) p.error(token, `${message}; use '${keyword}' keyword to refer to the type`);
  else p.undeclared(token, message);
  p.outermost.names.set(token.text, { kind: "invalid", token });
  return types.INVALID;
}

function missingType(p: Parser): Type {
  const { token } = p;
  if (!p.atIdentifier() && !p.at("*") && !p.at("(")) p.expected("identifier or '('");
  const message = `type defaults to 'int' in declaration of '${token.text}'`;
  if (p.atIdentifier() && p.peek(1).text === "(") {
    // More often a macro that nothing defines than a function with no result type.
    p.undeclared(token, message);
    for (const { text } of [token, p.peek(2)]) {
      if (!p.lookUp(text)) p.scope.names.set(text, { kind: "invalid", token });
    }
    throw ABANDONED;
  }
  p.error(token, message);
  return types.INT;
}

/** specifiers: (storage-class | qualifier | type-specifier | "inline" | alignas | attributes)* */
export function specifiers(p: Parser): Specifiers {
  p.descend();
  const start = p.token;
  const own: Attributes = {};
  const qualifiers = { const: false, volatile: false };
  const words: string[] = [];
  let type: Type | undefined;
  let storage: string | undefined;
  let inline = false;
  let inferred = false;
  while (p.token.kind === "name") {
    const { token } = p;
    const word = SPECIFIER_KEYWORDS.get(token.text);
    if (!word) {
      if (type || words.length > 0) break;
      type = namedType(p);
      if (!type) break;
    } else if (word.startsWith("__attribute")) {
      attributes(p, own);
      continue;
    }
    p.next();
    switch (word) {
      case undefined:
      case "restrict":
        break;
      case "const":
      case "volatile":
        qualifiers[word] = true;
        break;
      case "typedef":
      case "extern":
      case "static":
      case "auto":
      case "register":
        if (storage) p.error(token, "multiple storage classes in declaration specifiers");
        storage = word;
        break;
      case "inline":
        inline = true;
        break;
      case "_Noreturn":
        own.noreturn = true;
        break;
      case "_Alignas":
        own.aligned = Math.max(own.aligned ?? 0, parenthesized(p, alignAs));
        break;
      case "struct":
      case "union":
      case "enum":
      case "typeof":
      case "__auto_type":
        if (words.length > 0 || (type && !types.isInvalid(type)))
          p.fail(token, TWO_TYPES, { help: "is a ';' missing before this?" });
        inferred = word === "__auto_type";
        if (inferred) type = types.INT;
        else type = word === "typeof" ? parenthesized(p, typeOf) : taggedType(p, word);
        break;
      case "__int128":
      case "_Complex":
      case "_Atomic":
      case "_Thread_local":
      case "__thread":
        return p.unsupported(token, `'${word}'`);
      default:
        if (type && !types.isInvalid(type))
          p.fail(token, TWO_TYPES, { help: "is a ';' missing before this?" });
        words.push(word);
    }
  }
  p.depth--;
  const base = words.length > 0 ? basicType(p, words, start) : (type ?? missingType(p));
  return { type: types.qualified(base, qualifiers), storage, inline, inferred, attributes: own };
}
