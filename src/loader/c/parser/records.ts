// The bodies of structs and unions.
import type { Token } from "../token.ts";
import { isBool, type RecordDefinition, type RecordType, sizeOf, type Type } from "../types.ts";
import { attributes, directive, integerConstant } from "./attributes.ts";
import { declarator, MAX_OBJECT_SIZE } from "./declarators.ts";
import { adoptLayout, type Field, layOut } from "./layout.ts";
import { damagedRecords, failIncomplete, membersByName } from "./members.ts";
import type { Attributes, Parser } from "./parser.ts";
import { isInteger } from "./type-rules.ts";

function bitWidth(p: Parser, name: Token | undefined, type: Type): number {
  const at = name ?? p.token;
  const what = `'${name?.text ?? "<anonymous>"}'`;
  const width = integerConstant(p, `bit-field ${what} width not an integer constant`);
  if (!isInteger(type)) p.fail(at, `bit-field ${what} has invalid type`);
  if (width < 0n) p.fail(at, `negative width in bit-field ${what}`);
  if (width === 0n && name) p.fail(at, `zero width for bit-field ${what}`);
  if (width > (isBool(type) ? 1 : sizeOf(type) * 8))
    p.fail(at, `width of ${what} exceeds its type`);
  return Number(width);
}

function requireMemberType(p: Parser, name: Token, type: Type): void {
  if (type.kind === "function") p.fail(name, `field '${name.text}' declared as a function`);
  if (type.kind === "array" || p.isComplete(type)) return;
  if (type.kind !== "record") p.fail(name, `variable or field '${name.text}' declared void`);
  failIncomplete(p, type, name, `field '${name.text}' has incomplete type`);
}

/** member-declaration: specifiers (member ("," member)*)? ";"   member: declarator? (":" constant)? */
function memberDeclaration(p: Parser, fields: Field[]): void {
  if (p.accept(";") || directive(p)) return;
  while (p.at("__extension__")) p.next();
  const { token } = p;
  if (!p.atIdentifier() && !p.startsType(token)) p.expected("specifier-qualifier-list");
  const specifiers = p.grammar.specifiers(p);
  if (specifiers.storage || specifiers.inferred) p.fail(token, "expected specifier-qualifier-list");
  if (p.accept(";")) {
    const { type } = specifiers;
    if (type.kind !== "record" || type.record.name)
      p.warn(token, "declaration does not declare anything");
    else
      fields.push({
        name: undefined,
        token,
        type,
        width: undefined,
        attributes: specifiers.attributes,
      });
    return;
  }
  do {
    const own = { ...specifiers.attributes };
    const { name, type } = p.at(":")
      ? { name: undefined, type: specifiers.type }
      : declarator(p, specifiers.type, "declaration", own);
    attributes(p, own);
    const width = p.accept(":") ? bitWidth(p, name, type) : undefined;
    attributes(p, own);
    if (name) requireMemberType(p, name, type);
    fields.push({ name: name?.text, token: name ?? token, type, width, attributes: own });
  } while (p.accept(","));
  if (!p.at("}")) p.semicolon("':', ',', ';', '}' or '__attribute__'");
}

function checkFields(p: Parser, { keyword }: RecordDefinition, fields: readonly Field[]): void {
  const seen = new Set<string>();
  for (const [index, { name, token, type }] of fields.entries()) {
    const inner = !name && type.kind === "record" ? membersByName(type.record).keys() : [];
    for (const each of name ? [name] : inner) {
      if (seen.has(each)) p.error(token, `duplicate member '${each}'`);
      seen.add(each);
    }
    if (type.kind !== "array" || type.length !== undefined) continue;
    if (keyword === "union") p.error(token, "flexible array member in union");
    else if (index < fields.length - 1)
      p.error(token, "flexible array member not at end of struct");
    else if (index === 0) p.error(token, "flexible array member in a struct with no named members");
  }
}

/** Once a header's record has its name, it takes the layout that the kernel gives that name. */
export function matchKernel(p: Parser, record: RecordDefinition): void {
  const layout = p.inLibrary && record.name && p.options.kernelLayout?.(record.name);
  if (layout) adoptLayout(record, layout);
}

/** record-body: "{" member-declaration* "}" attributes */
export function recordBody(p: Parser, { record }: RecordType, whole: Attributes): void {
  const open = p.expect("{");
  const fields: Field[] = [];
  while (!p.at("}") && !p.atEnd) {
    if (!p.recovering(() => memberDeclaration(p, fields))) damagedRecords.add(record);
  }
  p.expect("}");
  attributes(p, whole);
  checkFields(p, record, fields);
  record.library = p.inLibrary;
  layOut(record, fields, whole, p.packing.at(-1) ?? 0);
  if (record.size > MAX_OBJECT_SIZE)
    p.diagnostics.fatal(open, `the ${record.keyword} is too large`);
  matchKernel(p, record);
}
