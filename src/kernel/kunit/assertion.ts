// Makes a KUNIT_EXPECT_ or KUNIT_ASSERT_ macro of a comparison.
import { running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { type MacroArgument, macro, type Quoted } from "../core/macro.ts";
import type { CString } from "../data/cstring.ts";
import { formatText } from "../printk/vsprintf.ts";
import type { Comparison } from "./comparisons.ts";
import { CaseAbort, type kunit, markFailed, requireTest } from "./test.ts";

/** An expectation lets the case go on, and an assertion ends it. */
export type Strength = "EXPECTATION" | "ASSERTION";

/** A format and its arguments, which are added to a failure. */
export type Message = [format?: CString, ...args: unknown[]];
type Scalar = number | bigint | boolean | string;

export type OfValue = (test: kunit, value: unknown, ...message: Message) => void;
export type OfIntegers = (test: kunit, left: Scalar, right: Scalar, ...message: Message) => void;
export type OfPointers = (test: kunit, left: unknown, right: unknown, ...message: Message) => void;
export type OfStrings = (
  test: kunit,
  left: CString | null,
  right: CString | null,
  ...message: Message
) => void;
export type OfMemory = (
  test: kunit,
  left: CString | Uint8Array | null,
  right: CString | Uint8Array | null,
  size: number,
  ...message: Message
) => void;

function fail(test: kunit, strength: Strength, text: string): void {
  const { site } = running;
  markFailed(test, `${strength} FAILED at ${site?.source.path}:${site?.line}\n${text}`, site);
  if (strength === "ASSERTION") throw new CaseAbort();
}

export function defineCheck<Signature>(
  strength: Strength,
  { operands, judge }: Comparison,
): Signature {
  const passing: MacroArgument[] = ["value", ...Array<MacroArgument>(operands).fill("quoted")];
  return macro<Signature>(passing, (given: unknown, ...rest: unknown[]) => {
    const test = requireTest(given);
    if (rest.length < operands) badArgument(`it takes the test and ${operands} more arguments`);
    const text = judge(...(rest as [Quoted, Quoted, Quoted]));
    if (text === undefined) return;
    const [format, ...args] = rest.slice(operands) as Message;
    fail(test, strength, format === undefined ? text : `${text}\n${formatText(format, args)}`);
  });
}

/** Fails the case with a message, and lets it go on. */
export function KUNIT_FAIL(test: kunit, format: CString, ...args: unknown[]): void {
  fail(requireTest(test), "EXPECTATION", formatText(format, args));
}

/** Fails the case with a message, and ends it. */
export function KUNIT_FAIL_AND_ABORT(test: kunit, format: CString, ...args: unknown[]): never {
  return fail(requireTest(test), "ASSERTION", formatText(format, args)) as never;
}

/** Says to the reader that getting here is success. It changes nothing. */
export function KUNIT_SUCCEED(test: kunit): void {
  requireTest(test);
}
