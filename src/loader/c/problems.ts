// From diagnostics, which point at tokens, to what the user is shown.
import { displayed } from "../decode.ts";
import type { LoadProblem, Note } from "../load-error.ts";
import type { Diagnostic } from "./diagnostics.ts";
import { blamed, type Position, type Token } from "./token.ts";

/** Of a longer chain of includes or macros, only both ends are shown. */
const LONGEST_CHAIN = 6;

function shortened<Item>(chain: readonly Item[]): readonly Item[] {
  if (chain.length <= LONGEST_CHAIN) return chain;
  return [...chain.slice(0, LONGEST_CHAIN / 2), ...chain.slice(-LONGEST_CHAIN / 2)];
}

function placeOf({ source, line, column }: Position) {
  return { file: source.path, line, column };
}

function noteAt(at: Position, message: string): Note {
  return { message, ...placeOf(at), text: displayed(at.source.text) };
}

/** The token, then the use of each macro that it came through, of those that the user wrote. */
function userChain(token: Token): Token[] {
  const chain: Token[] = [];
  for (let at: Token | undefined = token; at; at = at.expansion?.use) {
    if (!at.source.library) chain.push(at);
  }
  return chain.length > 0 ? chain : [blamed(token)];
}

function includers({ source }: Position): Position[] {
  return source.includedAt ? [source.includedAt, ...includers(source.includedAt)] : [];
}

export function problemOf({ severity, message, at, help, notes = [] }: Diagnostic): LoadProblem {
  const [place, ...uses] = userChain(at) as [Token, ...Token[]];
  const expansionAt = (use: Token) => noteAt(use, `in expansion of macro '${use.text}'`);
  // One of kmod's macros is named, but its text is not shown, and its use has a frame already.
  const ours = place === at ? [] : [{ ...expansionAt(place), text: undefined }];
  const allNotes = [
    ...ours,
    ...shortened(uses).map(expansionAt),
    ...notes.map((note) => noteAt(userChain(note.at)[0] as Token, note.message)),
  ];
  const includedFrom = shortened(includers(blamed(at))).map(placeOf);
  return {
    ...noteAt(place, displayed(message)),
    severity: severity === "warning" ? severity : undefined,
    help,
    notes: allNotes.length > 0 ? allNotes : undefined,
    includedFrom: includedFrom.length > 0 ? includedFrom : undefined,
  };
}
