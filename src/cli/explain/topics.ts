// From what the user asks about to what is known of it.
import { distance } from "fastest-levenshtein";
import type { FindingKind } from "../../kernel/core/finding.ts";
import { errnoName, strerror } from "../../kernel/core/strerror.ts";
import type { ApiSymbol, CDeclaration, Reference } from "./reference.ts";

export interface Errno {
  readonly name: string;
  readonly number: number;
  /** What a program prints for it. */
  readonly message: string;
  readonly doc: string;
}

export type Topic =
  | ({ readonly topic: "finding" } & FindingKind)
  | ({ readonly topic: "symbol" } & ApiSymbol)
  | ({ readonly topic: "declaration" } & CDeclaration)
  | ({ readonly topic: "errno" } & Errno);

const MOST_SUGGESTIONS = 5;

function topicOf(symbol: ApiSymbol): Topic {
  if (!symbol.file.endsWith("/errno.ts") || !/^E[A-Z\d_]+$/.test(symbol.name))
    return { topic: "symbol", ...symbol };
  const number = Number(symbol.signatures[0]?.split(" = ")[1]);
  return { topic: "errno", name: symbol.name, number, message: strerror(number), doc: symbol.doc };
}

/** Takes a name as it is pasted: `error[data-race]`, `kmalloc()`, `struct file`, `-EINVAL`, `-22`. */
function bareName(text: string): string {
  const name = text.trim().replace(/^(error|warning)\[|\]:?$|^struct\s+|\(.*\);?$|^-/g, "");
  return /^\d+$/.test(name) ? (errnoName(Number(name)) ?? name) : name;
}

const loosely = (name: string) => name.toLowerCase().replace(/[-_\s]/g, "");

/** All that has this name, or failing that, the name but for case and punctuation. */
export function findTopics({ symbols, findings, declarations }: Reference, text: string): Topic[] {
  const wanted = bareName(text);
  const matching = (matches: (name: string) => boolean): Topic[] => [
    ...findings
      .filter(({ kind }) => matches(kind))
      .map((each): Topic => ({ topic: "finding", ...each })),
    ...symbols.filter(({ name }) => matches(name)).map(topicOf),
    ...symbols
      .filter(({ file, name }) => file.endsWith("/errno.ts") && !matches(name))
      .map(topicOf)
      .filter((each) => each.topic === "errno" && matches(each.message)),
  ];
  const exact = matching((name) => name === wanted);
  if (exact.length > 0) return exact;
  const inC = declarations.find(({ name }) => name === wanted);
  return inC
    ? [{ topic: "declaration", ...inC }]
    : matching((name) => loosely(name) === loosely(wanted));
}

/** The names that `text` may be a slip for, or a part of. */
export function nearNames({ symbols, findings }: Reference, text: string): string[] {
  const wanted = loosely(bareName(text));
  const names = new Set([...findings.map(({ kind }) => kind), ...symbols.map(({ name }) => name)]);
  const ranked = [...names]
    .map((name) => ({ name, away: distance(wanted, loosely(name)) }))
    .sort((a, b) => a.away - b.away || distance(text, a.name) - distance(text, b.name));
  const limit = Math.min(ranked[0]?.away ?? 0, 3, Math.max(1, wanted.length / 3));
  return ranked
    .filter(
      ({ name, away }) => away <= limit || (wanted.length > 2 && loosely(name).includes(wanted)),
    )
    .slice(0, /^\d*$/.test(wanted) ? 0 : MOST_SUGGESTIONS)
    .map(({ name }) => name);
}
