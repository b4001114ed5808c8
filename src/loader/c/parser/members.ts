// Finding a member by its name, through anonymous structs and unions.
import { nearestName } from "../../nearest-name.ts";
import { adviseOnUse } from "../api-changes.ts";
import type { Token } from "../token.ts";
import type { Member, RecordDefinition, RecordType } from "../types.ts";
import { ABANDONED } from "./cursor.ts";
import type { Parser } from "./parser.ts";
import { isInvalid } from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";

/** The way to a member: each anonymous one around it, and then itself. */
export type MemberPath = readonly { readonly member: Member; readonly index: number }[];

const indexes = new WeakMap<readonly Member[], Map<string, MemberPath>>();
/** Records that lost a member to an error. */
export const damagedRecords = new WeakSet<RecordDefinition>();

export function membersByName({ members = [] }: RecordDefinition): ReadonlyMap<string, MemberPath> {
  let paths = indexes.get(members);
  if (paths) return paths;
  paths = new Map();
  for (const [index, member] of members.entries()) {
    if (member.name) paths.set(member.name, [{ member, index }]);
    else if (member.type.kind === "record") {
      for (const [name, path] of membersByName(member.type.record)) {
        paths.set(name, [{ member, index }, ...path]);
      }
    }
  }
  indexes.set(members, paths);
  return paths;
}

/** "struct file.f_op", if the record is one of the kernel's. */
export function apiNameOf(
  record: RecordDefinition,
  member: string | undefined,
): string | undefined {
  return record.library ? `${record.name}.${member}` : undefined;
}

/** Reports a record that is incomplete where its definition is needed. */
export function failIncomplete(
  p: Parser,
  { record }: RecordType,
  at: Token,
  message: string,
): never {
  const tag = record.name?.split(" ")[1];
  if (tag) p.undeclared({ ...at, text: tag }, message, "tag", at);
  else p.error(at, message);
  throw ABANDONED;
}

export function findMember(p: Parser, type: RecordType, name: Token): MemberPath {
  if (!p.isComplete(type))
    failIncomplete(p, type, name, `invalid use of undefined type ${quoted(type)}`);
  const paths = membersByName(type.record);
  const path = paths.get(name.text);
  if (path && p.diagnostics.errors && path.some(({ member }) => isInvalid(member.type)))
    throw ABANDONED;
  if (path) return path;
  if (damagedRecords.has(type.record)) throw ABANDONED;

  const api = apiNameOf(type.record, name.text);
  const change = api === undefined ? undefined : adviseOnUse(api, "member");
  const near = nearestName(name.text, [...paths.keys()]);
  const unmodelled =
    api && "If Linux's has one, this is a limit of kmod's, which does not model it.";
  p.fail(name, `${quoted(type)} has no member named '${name.text}'`, {
    help: change?.help ?? (near ? `Did you mean '${near}'?` : unmodelled),
  });
}
