// `defineModule`: what C spreads over module_init, module_exit, MODULE_* and pr_fmt.
import { closest, distance } from "fastest-levenshtein";
import * as z from "zod/mini";
import { running } from "../core/context.ts";
import type { ModuleDefinition } from "../core/module.ts";
import { oops } from "../core/report.ts";
import { INVALID_MODULE } from "./findings.ts";
import { parameterBehind } from "./module-param.ts";

function expected(what: string): { error: (issue: { input: unknown }) => string } {
  return { error: ({ input }) => (input === undefined ? "is missing" : `must be ${what}`) };
}

function createSchema() {
  const text = z.string(expected("a string"));
  const texts = z.union([text, z.array(text)], expected("a string or a list of them"));
  const callback = z.custom((value) => typeof value === "function", expected("a function"));
  const parameter = z.custom(
    (value) => parameterBehind(value) !== undefined,
    expected("the result of module_param()"),
  );
  return z.strictObject(
    {
      name: text.check(z.regex(/^[\w-]{1,55}$/, "must be 1 to 55 letters, digits, _ or -")),
      license: text.check(z.minLength(1, "must not be empty")),
      author: z.optional(texts),
      description: z.optional(text),
      version: z.optional(text),
      alias: z.optional(texts),
      import_ns: z.optional(texts),
      pr_fmt: z.optional(text),
      params: z.optional(z.record(z.string(), parameter, expected("an object"))),
      init: z.optional(callback),
      exit: z.optional(callback),
    },
    expected("an object"),
  );
}

let schema: ReturnType<typeof createSchema> | undefined;
const defined = new WeakSet<object>();

function unknownKey(key: string, known: string[]): string {
  const plain = key.toLowerCase().replace(/^module_|_module$/, "");
  const near = plain === "cleanup" ? "exit" : closest(plain, known);
  const hint =
    plain === "cleanup" || distance(plain, near) <= 2 ? ` (did you mean "${near}"?)` : "";
  return `there is no "${key}"${hint}`;
}

/** Ends the load, blaming the current line. */
export function invalidModule(problem: string, site = running.site): never {
  oops(INVALID_MODULE, { message: problem, sites: [["defined here", site]] });
}

/** Declares a module: `export default defineModule({ name, license, init, exit })`. */
export function defineModule(definition: ModuleDefinition): ModuleDefinition {
  schema ??= createSchema();
  const known = Object.keys(schema.shape);
  const problems = schema.safeParse(definition).error?.issues.flatMap((issue) => {
    if (issue.code === "unrecognized_keys") return issue.keys.map((key) => unknownKey(key, known));
    return `${issue.path.length > 0 ? `"${issue.path.join(".")}"` : "its argument"} ${issue.message}`;
  });
  if (problems) invalidModule(`invalid defineModule: ${problems.join("; ")}`);
  defined.add(definition);
  return definition;
}

export function isModuleDefinition(value: unknown): value is ModuleDefinition {
  return typeof value === "object" && value !== null && defined.has(value);
}
