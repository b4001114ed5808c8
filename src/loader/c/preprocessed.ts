// One C file after preprocessing, and the way from it to kmod's headers.
//
// Those are not expanded in place, which would take longer than an insmod may. An `#include` of one
// only makes its names visible, and each declaration is fetched when its name is first looked up.
import type { Token } from "./token.ts";

/** Tags of structs, unions and enums have a name space of their own. */
export type NameSpace = "ordinary" | "tag";

export interface Preprocessed {
  /** They finish with an "end" token. */
  readonly tokens: readonly Token[];
  /**
   * The whole declaration or definition that gives `name`, expanded and with an "end" token, if a
   * header that the file includes has one. Names that share a declaration get the same array.
   */
  declarationOf(name: string, space: NameSpace): readonly Token[] | undefined;
  /** What to tell someone who uses `name` when nothing has declared it. */
  adviseOn(name: string, space: NameSpace, declared: Iterable<string>): Advice;
  /** The user's own macros that take no arguments, each expanded, with an "end" token. */
  objectMacros(): Iterable<{ readonly name: Token; readonly tokens: readonly Token[] }>;
}

export interface Advice {
  /** Replaces the parser's message, when the cause is a limit of kmod's or a change in Linux. */
  readonly message?: string;
  /** The header to include, the new form, or a name that is spelt alike. */
  readonly help?: string;
}
