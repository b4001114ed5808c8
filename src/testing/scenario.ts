// The two ways to get a kernel: for a test to keep, or for the length of a function.

import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import * as z from "zod/mini";
import { bootKernel } from "../kernel/boot.ts";
import type { KernelOptions } from "../kernel/kernel.ts";
import { MAX_CPUS, MAX_TEST_MEMORY, MIN_MEMORY } from "../user/boot-limits.ts";
import { FindingError } from "./errors.ts";
import { Harness } from "./harness.ts";
import { Images } from "./images.ts";
import { type BootOptions, createTestKernel, type TestKernel } from "./kernel.ts";

/** Runs the test once. Give it to `it`, or export it for `kmod explore`. */
export type Scenario = () => void;

export interface ScenarioDefinition {
  readonly body: (kernel: TestKernel) => unknown;
  readonly options: Partial<KernelOptions> & { strict?: boolean };
  /** That of the file which defined it. */
  readonly directory: string;
}

const definitions = new WeakMap<object, ScenarioDefinition>();

const optionsSchema = z.partial(
  z.strictObject({
    seed: z.int(),
    cpus: z.int().check(z.gte(1), z.lte(MAX_CPUS)),
    memory: z.int().check(z.gte(MIN_MEMORY), z.lte(MAX_TEST_MEMORY)),
    races: z.boolean(),
    strict: z.boolean(),
  }),
);

function parseOptions(options: BootOptions): ScenarioDefinition["options"] {
  const { data, error } = optionsSchema.safeParse(options);
  if (data) return Object.fromEntries(Object.entries(data).filter(([, v]) => v !== undefined));
  const names = error.issues.flatMap((each) =>
    "keys" in each ? each.keys : each.path.map(String),
  );
  const usage = "seed, cpus (1 to 64), memory (in bytes, 1 MiB to 64 GiB), races and strict";
  throw new TypeError(`bad option ${names.join(", ")}: the options are ${usage}`);
}

/** The directory of the file that called `entry`. */
function callerDirectory(entry: (...args: never[]) => unknown): string {
  const { prepareStackTrace } = Error;
  const trace: { stack?: NodeJS.CallSite[] } = {};
  Error.prepareStackTrace = (_, frames) => frames;
  Error.captureStackTrace(trace, entry);
  const file = trace.stack?.[0]?.getFileName() ?? ".";
  Error.prepareStackTrace = prepareStackTrace;
  return dirname(file.startsWith("file:") ? fileURLToPath(file) : file);
}

/** Boots a private kernel in this process. End the test with `halt()`, or declare it with `using`. */
export function boot(options: BootOptions = {}): TestKernel {
  const parsed = parseOptions(options);
  return createTestKernel(
    new Harness(bootKernel(parsed), parsed.strict),
    new Images(callerDirectory(boot)),
  );
}

function runBody(body: ScenarioDefinition["body"], kernel: TestKernel): void {
  const result = body(kernel);
  if (result instanceof Promise) {
    result.catch(() => {});
    throw new TypeError("a scenario cannot be async: the kernel's calls need no await");
  }
  if (Object.prototype.toString.call(result) === "[object Generator]") {
    throw new TypeError("a scenario is a plain function: only kernel.spawn() takes a function*");
  }
  kernel.halt();
}

/** Runs a scenario's body, and halts the kernel. Nothing that the body catches hides a finding. */
export function play(body: ScenarioDefinition["body"], harness: Harness, images: Images): void {
  try {
    runBody(body, createTestKernel(harness, images));
  } catch (error) {
    const { unexpected } = harness;
    if (unexpected.length === 0) throw error;
    if (!(error instanceof FindingError)) throw new FindingError(unexpected, { cause: error });
    throw unexpected.length > error.findings.length ? new FindingError(unexpected) : error;
  }
  harness.check({ again: true });
}

/**
 * Makes a test of a function: it gets a fresh kernel, which is halted when it returns.
 *
 *     it("greets", scenario((kernel) => {
 *       kernel.insmod("./hello.ts", { who: "Ada" });
 *       expect(kernel.dmesg()).toContain("hello: hello, Ada");
 *     }));
 */
export function scenario(body: (kernel: TestKernel) => void, options: BootOptions = {}): Scenario {
  if (typeof body !== "function") throw new TypeError("scenario takes a function of a kernel");
  const definition = { body, options: parseOptions(options), directory: callerDirectory(scenario) };
  function run(): void {
    const harness = new Harness(bootKernel(definition.options), options.strict);
    play(body, harness, new Images(definition.directory));
  }
  definitions.set(run, definition);
  return run;
}

export function definitionOf(value: unknown): ScenarioDefinition | undefined {
  return definitions.get(value as object);
}
