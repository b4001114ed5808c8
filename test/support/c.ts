// C modules in a kernel of this process.
import { sys_init_module } from "../../src/kernel/module/load.ts";
import { compile } from "../../src/loader/compile.ts";
import { Machine } from "./machine.ts";

const USUAL_HEADERS = ["module", "kernel", "slab", "string"];

/**
 * Completes a module's text without moving its lines: the usual headers and `includes` come from a
 * file of their own, and a function named `init` or `done` becomes its init or its exit.
 */
export function cSources(body: string, { name = "test", includes = [], files = {} } = {}) {
  const headers = [...USUAL_HEADERS, ...includes].map((header) => `#include <linux/${header}.h>`);
  const hooks = [
    /\bint (__init )?init\(void\)/.test(body) ? "module_init(init);" : "",
    /\bvoid (__exit )?done\(void\)/.test(body) ? "" : "static void done(void) {}",
    'module_exit(done); MODULE_LICENSE("GPL");',
  ];
  const entry = `${name}.c`;
  const whole = [...headers, '#include "body.c"', ...hooks].join("\n");
  return { entry, files: { [entry]: whole, "body.c": body, ...files } };
}

/** Loads C into a machine, and gives insmod's result. */
export function loadC(machine: Machine, body: string, { args = [], ...options } = {}) {
  return machine.run(sys_init_module(compile(cSources(body, options)), args), "insmod");
}

/** A new machine that has loaded this C. */
export function runC(body: string, options = {}) {
  const machine = new Machine();
  loadC(machine, body, options);
  return machine;
}

const CHECK = `#define CHECK(...) ((__VA_ARGS__) ? (void)passed++ : (void)pr_info("not so: %s", #__VA_ARGS__))
static int passed;`;

/**
 * Runs `statements` as a module's init, after `declarations`, and unloads it. Gives each
 * `CHECK(condition)` that was false and each finding, and so nothing if all is well.
 */
export function failedChecks(includes: string[], declarations: string, statements: string) {
  const init = `static int init(void) {${statements}\nreturn passed ? 0 : -EINVAL; }`;
  const machine = new Machine();
  const loaded = loadC(machine, `${CHECK}\n${declarations}\n${init}`, { includes });
  const ended = loaded === 0 && machine.rmmod() === 0;
  return [
    ...machine.dmesg.filter((line) => line.startsWith("not so")),
    ...machine.findings.map(({ message, sites }) => `line ${sites[0]?.line}: ${message}`),
    ...(ended ? [] : ["it did not load and unload"]),
  ];
}
