// One run of a test case: `struct kunit`, what it logs, and how it fails, skips or is cut short.

import { running } from "../core/context.ts";
import { LOGLEVEL_ERR, LOGLEVEL_INFO, LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import { Oops } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { type CString, stringOf } from "../data/cstring.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { charp, ptr } from "../data/reference.ts";
import { char, int, uint } from "../data/scalar.ts";
import { array } from "../data/struct.ts";
import { requireInstance } from "../objects/arguments.ts";
import { formatText } from "../printk/vsprintf.ts";
import { perTask } from "../sched/task.ts";

/** A case's `status` while nothing has gone wrong. */
export const KUNIT_SUCCESS: number = 0;
/** A case's `status` once an expectation has failed. */
export const KUNIT_FAILURE: number = 1;
/** A case's `status` once it has been skipped. */
export const KUNIT_SKIPPED: number = 2;

export const INDENT = "    ";
/** A failing expectation in a long loop must not fill the memory. */
const MAX_FAILURES_KEPT = 50;

export interface Failure {
  readonly text: string;
  readonly site: Site | undefined;
}

/** Ends the case's thread past every `catch` and `finally`, but is no finding. */
export class CaseAbort extends Oops {
  constructor() {
    super(undefined as never);
  }
}

export class Kunit {
  /** The test's own: the suite's `init` sets it for the case and for `exit`. */
  priv: VoidPointer = null;
  status = KUNIT_SUCCESS;
  status_comment = "";
  /** @internal */
  readonly failures: Failure[] = [];
  /** @internal To run when the case ends, newest first. */
  readonly actions: { action(context: VoidPointer): void; context: VoidPointer }[] = [];
  /** @internal What replaces each function in this case. */
  readonly stubs = new Map<unknown, unknown>();

  constructor(
    readonly name: string,
    /** In a KUNIT_CASE_PARAM, the parameter of this run. */
    readonly param_value: VoidPointer = null,
    readonly param_index = 0,
  ) {}
}

/** What a test case is passed, and passes on to each KUNIT_ macro. */
export type kunit = Kunit;
export const kunit = kernelStruct<Kunit>(
  "struct kunit",
  376,
  {
    priv: ptr(),
    name: charp,
    param_value: ptr(),
    param_index: int,
    status: uint,
    status_comment: array(char, 256),
  },
  { values: "objects" },
);

export const testOfTask = perTask(() => ({ test: null as Kunit | null }));

export function requireTest(test: unknown): Kunit {
  return requireInstance(Kunit, test, "struct kunit");
}

/** A case, or its suite. */
type Speaker = kunit | { readonly name: CString; readonly test_cases: unknown };

function log(level: number, { name }: Speaker, text: string): void {
  logLine(level, `${INDENT}# ${stringOf(name)}: ${text.replace(/\n$/, "")}`);
}

export function markFailed(test: Kunit, text: string, site?: Site): void {
  test.status = KUNIT_FAILURE;
  if (test.failures.length < MAX_FAILURES_KEPT) test.failures.push({ text: text.trimEnd(), site });
  log(LOGLEVEL_ERR, test, text);
}

/** Logs a line of KTAP at the given level: `# NAME: TEXT`. */
function logger(level: number): (test: Speaker, format: CString, ...args: unknown[]) => void {
  return (test, format, ...args) => {
    const isSuite = test instanceof Object && "test_cases" in test;
    log(level, isSuite ? test : requireTest(test), formatText(format, args));
  };
}

/** Logs `# CASE: TEXT` among the case's results, or the like for a suite. It never sleeps. */
export const kunit_info = logger(LOGLEVEL_INFO);
/** As `kunit_info`, as a warning. */
export const kunit_warn = logger(LOGLEVEL_WARNING);
/** As `kunit_info`, as an error. It does not fail the case. */
export const kunit_err = logger(LOGLEVEL_ERR);

/** Marks the case as skipped, and carries on. A case that has failed already stays failed. */
export function kunit_mark_skipped(test: kunit, format: CString, ...args: unknown[]): void {
  if (requireTest(test).status === KUNIT_FAILURE) return;
  test.status = KUNIT_SKIPPED;
  test.status_comment = formatText(format, args);
}

/** Marks the case as skipped, and ends it at once. The suite's `exit` and the actions still run. */
export function kunit_skip(test: kunit, format: CString, ...args: unknown[]): never {
  kunit_mark_skipped(test, format, ...args);
  throw new CaseAbort();
}

/** The case that the current task is running, or null outside a test. */
export function kunit_get_current_test(): kunit | null {
  return testOfTask(running.task).test;
}

/** Fails the case that the current task is running. Outside a test it does nothing. */
export function kunit_fail_current_test(format: CString, ...args: unknown[]): void {
  const test = kunit_get_current_test();
  const { site } = running;
  if (!test) return;
  markFailed(test, `${site?.source.path}:${site?.line}: ${formatText(format, args)}`, site);
}
