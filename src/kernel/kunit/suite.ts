// How a module declares its tests: cases, their parameters, and suites.

import { type Blocking, currentModule, perKernel, running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { macro, type Named, type Quoted, withoutName } from "../core/macro.ts";
import type { Module, ModuleDefinition } from "../core/module.ts";
import type { Site } from "../core/site.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { describeValue } from "../data/cast.ts";
import { type CString, stringOf } from "../data/cstring.ts";
import { kernelStruct, pointerMembers } from "../data/kernel-struct.ts";
import { isPointer, type Ptr } from "../data/pointer.ts";
import { charp, ptr } from "../data/reference.ts";
import { char, type u8, uint } from "../data/scalar.ts";
import { array } from "../data/struct.ts";
import { type NullTerminated, requireTable, rowsOf } from "../data/table.ts";
import { strscpy } from "../lib/string/string.ts";
import { defineModule, invalidModule } from "../module/definition.ts";
import { requireFunction } from "../objects/arguments.ts";
import { attached, peekState, type Stateful, setState } from "../objects/state.ts";
import type { kunit } from "./test.ts";

/** The room for a parameter's description, with its NUL. */
export const KUNIT_PARAM_DESC_SIZE: number = 128;
/** A `speed` attribute: it takes over a minute. */
export const KUNIT_SPEED_VERY_SLOW: number = 1;
/** A `speed` attribute: it takes over a second. */
export const KUNIT_SPEED_SLOW: number = 2;
/** A `speed` attribute: it is quick. */
export const KUNIT_SPEED_NORMAL: number = 3;

/** What can be said of a case or a suite. */
export interface kunit_attributes {
  speed?: number;
}
export const kunit_attributes = kernelStruct("struct kunit_attributes", 4, {
  speed: uint,
});

type Run = (test: kunit) => void;
/** Gives the parameter after `previous`, which is null at first, or null after the last. */
type Generate = (previous: VoidPointer, description: Ptr<typeof u8>) => unknown;

/** One test, as `KUNIT_CASE` makes it. */
export interface kunit_case extends Stateful<Site> {
  name: string;
  run_case: Run;
  generate_params?: Generate;
  attr?: kunit_attributes;
}
export const kunit_case = kernelStruct<kunit_case>(
  "struct kunit_case",
  48,
  {
    run_case: ptr(),
    name: charp,
    generate_params: ptr(),
    attr: kunit_attributes,
    $state: attached<NonNullable<kunit_case["$state"]>>(),
  },
  { values: "literals" },
);

/** Cases that share their setting up. Each `init` gives 0, or an errno to fail what it is for. */
export interface kunit_suite {
  name: string;
  /** A final `{}` or null is allowed, as in C. */
  test_cases: readonly (kunit_case | Record<string, never> | null)[];
  /** Before each case. */
  // biome-ignore lint/suspicious/noConfusingVoidType: one that cannot fail may return nothing
  init?(test: kunit): number | void;
  /** After each case, even if `init` or the case failed. */
  exit?(test: kunit): void;
  /** Before the first case. */
  // biome-ignore lint/suspicious/noConfusingVoidType: one that cannot fail may return nothing
  suite_init?(suite: kunit_suite): number | void;
  /** After the last case, unless `suite_init` failed. */
  suite_exit?(suite: kunit_suite): void;
  attr?: kunit_attributes;
}
export const kunit_suite = kernelStruct<kunit_suite>(
  "struct kunit_suite",
  584,
  {
    name: array(char, 256),
    ...pointerMembers("suite_init", "suite_exit", "init", "exit", "test_cases"),
    attr: kunit_attributes,
  },
  { values: "literals" },
);

export interface DeclaredSuite {
  readonly suite: kunit_suite;
  readonly cases: readonly { readonly test: kunit_case; readonly site: Site | undefined }[];
  readonly site: Site | undefined;
}

export const declaredSuites = perKernel(() => new WeakMap<Module, DeclaredSuite[]>());

function makeCase({ text, value }: Quoted<Run>, rest: Partial<kunit_case> = {}): kunit_case {
  const name = /^[\w$.]+$/.test(text) ? text : `line_${running.site?.line}`;
  const test: kunit_case = { name, run_case: requireFunction(value, "the case"), ...rest };
  setState(test, running.site ?? null);
  return test;
}

function withParameters(run: Quoted<Run>, generate: Generate, attr?: kunit_attributes) {
  return makeCase(run, { generate_params: requireFunction(generate, "the generator"), attr });
}

/** Makes a case of a function, named as the function is. */
export const KUNIT_CASE = macro<(run: Run) => kunit_case>(["quoted"], (run: Quoted<Run>) =>
  makeCase(run),
);
/** As `KUNIT_CASE`, with attributes. */
export const KUNIT_CASE_ATTR = macro<(run: Run, attributes: kunit_attributes) => kunit_case>(
  ["quoted"],
  (run: Quoted<Run>, attr: kunit_attributes) => makeCase(run, { attr }),
);
/** As `KUNIT_CASE`, for a case that takes over a second. */
export const KUNIT_CASE_SLOW = macro<(run: Run) => kunit_case>(["quoted"], (run: Quoted<Run>) =>
  makeCase(run, { attr: { speed: KUNIT_SPEED_SLOW } }),
);
/** A case that runs once for each parameter, with that in `test.param_value`: see `KUNIT_ARRAY_PARAM`. */
export const KUNIT_CASE_PARAM = macro<(run: Run, generate: Generate) => kunit_case>(
  ["quoted"],
  withParameters,
);
/** As `KUNIT_CASE_PARAM`, with attributes. */
export const KUNIT_CASE_PARAM_ATTR = macro<
  (run: Run, generate: Generate, attributes: kunit_attributes) => kunit_case
>(["quoted"], withParameters);

/** Writes the description into `description`, or returns it. */
type Describe<Parameter> = (parameter: Parameter, description: Ptr<typeof u8>) => unknown;

/** Gives a generator for `KUNIT_CASE_PARAM` that goes through an array. C's name may come first. */
export function KUNIT_ARRAY_PARAM<Parameter>(
  ...args: Named<[parameters: readonly Parameter[], describe?: Describe<Parameter> | null]>
): Generate {
  const [parameters, describe] =
    withoutName<[readonly Parameter[], (Describe<Parameter> | null)?]>(args);
  if (!Array.isArray(parameters))
    badArgument(`expected an array, not ${describeValue(parameters)}`);
  if (parameters.some((each) => each === null || each === undefined)) {
    badArgument("a parameter cannot be null, which ends the list: put it in an object");
  }
  let index = 0;
  return exportSymbol(function* (previous, description): Blocking<unknown> {
    index = previous === null ? 0 : index + 1;
    if (index >= parameters.length) return null;
    const text = describe && (yield* call(describe, parameters[index] as Parameter, description));
    if (typeof text === "string") strscpy(description, text, KUNIT_PARAM_DESC_SIZE);
    return parameters[index];
  });
}

/** As `KUNIT_ARRAY_PARAM`, where this member of each parameter describes it. */
export function KUNIT_ARRAY_PARAM_DESC<Parameter>(
  ...args: Named<[parameters: readonly Parameter[], member: keyof Parameter]>
): Generate {
  const [parameters, member] = withoutName<[readonly Parameter[], keyof Parameter]>(args);
  return KUNIT_ARRAY_PARAM(parameters, (parameter, description) =>
    strscpy(description, parameter[member] as CString, KUNIT_PARAM_DESC_SIZE),
  );
}

function isName(name: unknown): boolean {
  return typeof name === "string" || isPointer(name);
}

/** What ends a list of cases: `{}`. */
function isSentinel(test: kunit_case): boolean {
  return !test.run_case && !test.name;
}

function declareSuite(suite: kunit_suite): DeclaredSuite {
  const list = suite?.test_cases as NullTerminated<kunit_case>;
  if (!isName(suite?.name) || !(Array.isArray(list) || isPointer(list))) {
    invalidModule("a KUnit suite needs a name and an array of test_cases");
  }
  requireTable(kunit_suite, suite);
  // Anything but a table stands as a case that has no function, for the message below.
  const given = Array.isArray(list)
    ? list.map((each) => (each && typeof each !== "object" ? { name: "?" } : each))
    : list;
  const cases = rowsOf<kunit_case>(kunit_case, given, isSentinel).map((test, index) => {
    if (!isName(test.name) || typeof test.run_case !== "function") {
      invalidModule(
        `case ${index + 1} of suite ${stringOf(suite.name)} must be KUNIT_CASE(function)`,
      );
    }
    return { test, site: peekState(test) ?? running.site };
  });
  return { suite, cases, site: running.site };
}

/**
 * At the top level, declares suites, which run once the module's init has succeeded. A file of
 * tests alone exports the result by default, and then needs no `defineModule`.
 */
export function kunit_test_suites(...suites: kunit_suite[]): ModuleDefinition {
  const module = currentModule();
  if (module?.state !== "unformed") badArgument("a suite is declared at the top level");
  const known = declaredSuites().get(module) ?? [];
  declaredSuites().set(module, [...known, ...suites.map(declareSuite)]);
  return defineModule({ name: module.name, license: "GPL" });
}

/** Declares one suite: `export default kunit_test_suite({ name, test_cases })`. See `kunit_test_suites`. */
export const kunit_test_suite: (suite: kunit_suite) => ModuleDefinition = kunit_test_suites;
