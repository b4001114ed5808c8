// insmod and rmmod.
import { type Blocking, onBehalfOf, perKernel, running } from "../core/context.ts";
import { EBUSY, EEXIST, EINTR, ENOENT, EWOULDBLOCK } from "../core/errno.ts";
import { asOops } from "../core/exceptions.ts";
import type { ModuleImage } from "../core/image.ts";
import { afterModuleLoads, beforeModuleGoes, moduleComing, moduleGone } from "../core/lifecycle.ts";
import { LOGLEVEL_ERR, LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import {
  loadedModules,
  Module,
  type ModuleDefinition,
  normalizeModuleName,
} from "../core/module.ts";
import { type LabelledSite, report } from "../core/report.ts";
import { call } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import { builtinNode } from "../fs/builtin.ts";
import { integerResult } from "../fs/results.ts";
import { defineSyscall } from "../sched/syscall.ts";
import { TASK_INTERRUPTIBLE } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { invalidModule, isModuleDefinition } from "./definition.ts";
import { BAD_INIT_RESULT } from "./findings.ts";
import { applyArguments, freeParameters } from "./parameters.ts";
import {
  checkImportLicenses,
  checkImportNamespaces,
  exportedSymbols,
  publishExports,
  resolveImports,
  unlinkSymbols,
} from "./symbols.ts";
import { addTaint, taintByLicense } from "./taint.ts";

const MODULES_START = 0xffff_c000_0000;
/** How long a module waits for the init of another, in nanoseconds. */
const PATIENCE = 30e9;
const moduleArea = perKernel(() => ({ next: MODULES_START }));

/** Runs the top level, which makes the module's static data and says what the module is. */
export function* formModule(module: Module): Blocking<ModuleDefinition> {
  try {
    module.exports = yield* module.image.evaluate(module);
  } catch (error) {
    throw asOops(error);
  }
  const definition = module.exports.default;
  if (!isModuleDefinition(definition)) {
    invalidModule("the default export must be defineModule({...})", module.image.site);
  }
  if (normalizeModuleName(definition.name) !== module.name) {
    invalidModule(
      "the name must be a string literal, or a constant that is one",
      module.image.site,
    );
  }
  module.definition = definition;
  return definition;
}

/** Runs init or exit, which is the module's doing even if the function is one of the kernel's. */
function runHook<Result>(module: Module, hook: () => Result): Blocking<Result> {
  running.site = module.image.site;
  running.task.returnedAt = module.image.site;
  return onBehalfOf(module, call(hook));
}

function* runInit(module: Module, definition: ModuleDefinition): Blocking<number> {
  const result = definition.init ? yield* runHook(module, definition.init) : 0;
  const error = integerResult("init", result ?? 0);
  if (error <= 0) return error;
  logLine(
    LOGLEVEL_WARNING,
    `do_init_module: '${module.name}'->init suspiciously returned ${error}, it should follow 0/-E convention\n` +
      "do_init_module: loading module anyway...",
  );
  report(BAD_INIT_RESULT, {
    message: `init returned ${error}, which is neither success nor an error`,
    sites: [["returned here", running.task.returnedAt]],
  });
  return 0;
}

/** Woken when a module's init has ended, one way or the other. */
const initEnded = perKernel(() => new WaitQueue());

/** A symbol cannot be used until the init of its module has returned. */
function* awaitDependencies(module: Module): Blocking<void> {
  const owners = module.image.undefinedSymbols.map(
    ({ name }) => exportedSymbols().get(name)?.owner,
  );
  const ready = (): boolean => owners.every((owner) => owner?.state !== "coming");
  const options = { state: TASK_INTERRUPTIBLE, deadline: running.kernel.clock.now + PATIENCE };
  yield* initEnded().waitUntil(ready, { what: "the init of a module that it uses" }, options);
  const late = owners.find((owner) => owner?.state === "coming");
  if (late) {
    logLine(LOGLEVEL_WARNING, `${module.name}: gave up waiting for init of module ${late.name}.`);
  }
}

function* load(module: Module, args: readonly string[]): Blocking<number> {
  yield* awaitDependencies(module);
  const unresolved = resolveImports(module);
  if (unresolved) return unresolved;
  const definition = yield* formModule(module);
  taintByLicense(module);
  const unlinked =
    checkImportLicenses(module) || checkImportNamespaces(module) || publishExports(module);
  if (unlinked) return unlinked;

  module.state = "coming";
  const invalid = yield* applyArguments(module, args);
  if (invalid) return invalid;
  // Its init holds a reference, as lsmod shows meanwhile.
  module.refcount++;
  moduleComing.notify(module);
  const error = yield* runInit(module, definition);
  module.refcount--;
  return error;
}

/** Takes back what the module left behind, naming each thing unless an oops has cut it short. */
function* discard(module: Module, label: string): Blocking<void> {
  const { task } = running;
  const end: LabelledSite = [label, task.returnedAt];
  const hadArguments = module.state !== "unformed";
  module.state = "going";
  initEnded().wakeAll();
  yield* beforeModuleGoes.notifyAndWait(module);
  try {
    if (hadArguments && !task.oopsed) yield* freeParameters(module);
  } finally {
    forget(module, end);
  }
}

function forget(module: Module, end: LabelledSite): void {
  // Newest first, so that a directory's files go before the directory.
  for (const registration of module.registrations.newestFirst()) {
    if (running.task.oopsed) registration.revoke();
    else registration.moduleGone(end);
  }
  module.state = "gone";
  unlinkSymbols(module);
  loadedModules().delete(module.name);
  moduleGone.notify(module, end);
}

/** What the load of each module gave, once it has ended. */
const loadResults = new WeakMap<Module, number>();

/** A load that finds its name taken waits for that module's init. The same file shares its result. */
function* yieldToNamesake(namesake: Module, image: ModuleImage): Blocking<number> {
  if (namesake.state === "live") return -EEXIST;
  if (namesake.state === "going") return -EBUSY;
  const ended = (): boolean => loadResults.has(namesake);
  const reason = { what: "the init of a module of the same name" };
  if (yield* initEnded().waitUntil(ended, reason, { state: TASK_INTERRUPTIBLE })) return -EINTR;
  const result = loadResults.get(namesake) as number;
  if (namesake.image.site.source.path === image.site.source.path) return result;
  return result === 0 ? -EEXIST : -EBUSY;
}

/** Each of `args` is `name=value`, or a bare `name`. */
export const sys_init_module = defineSyscall(
  "finit_module",
  function* (image: ModuleImage, args: readonly string[]) {
    const module = new Module(image);
    const namesake = loadedModules().get(module.name);
    if (namesake) return yield* yieldToNamesake(namesake, image);
    if (builtinNode("/sys/module").children.has(module.name)) {
      logLine(LOGLEVEL_ERR, `${module.name}: module is already loaded`);
      return -EEXIST;
    }
    loadedModules().set(module.name, module);
    module.address = moduleArea().next;
    moduleArea().next =
      MODULES_START + ((module.address - MODULES_START + module.size + 4096) % 2 ** 29);
    // This stands if the load oopses.
    let error = -EBUSY;
    try {
      error = yield* load(module, args);
      loadResults.set(module, error);
      if (error === 0) {
        module.state = "live";
        release(module);
        initEnded().wakeAll();
        yield* afterModuleLoads.notifyAndWait(module);
      }
      return error;
    } finally {
      loadResults.set(module, error);
      if (module.state !== "live") yield* discard(module, "init failed here");
    }
  },
);

export const sys_delete_module = defineSyscall(
  "delete_module",
  function* (name: string, force: boolean) {
    const module = loadedModules().get(name);
    if (!module) return -ENOENT;
    if (module.holders.size > 0) return -EWOULDBLOCK;
    if (module.state !== "live") return -EBUSY;
    if (module.permanent || module.refcount > 0) {
      if (!force) return module.permanent ? -EBUSY : -EWOULDBLOCK;
      addTaint("R");
    }
    module.state = "going";
    acquire(module);
    try {
      if (module.definition?.exit) yield* runHook(module, module.definition.exit);
    } finally {
      yield* discard(module, "exit returned here");
    }
    return 0;
  },
);
