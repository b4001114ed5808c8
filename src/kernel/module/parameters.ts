// Setting and showing a loaded module's parameters: from insmod's arguments, and through sysfs.
import { type Blocking, onBehalfOf } from "../core/context.ts";
import { EINVAL, ENOENT, ENOSPC, EPERM } from "../core/errno.ts";
import { forgetHiddenDebugLines, LOGLEVEL_ERR, LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import { type Module, normalizeModuleName } from "../core/module.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import type { CString } from "../data/cstring.ts";
import type { Pointer } from "../data/pointer.ts";
import { integerResult } from "../fs/results.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { SleepLock } from "../sched/sleep-lock.ts";
import { decoded, parseArguments } from "./arguments.ts";
import { type Parameter, parameterBehind } from "./module-param.ts";
import { asCString, KERNEL_PARAM_OPS_FL_NOARG } from "./parameter-types.ts";

export interface NamedParameter extends Parameter {
  readonly name: string;
}

/** In the order in which `params` lists them. */
export function parametersOf(module: Module): NamedParameter[] {
  return Object.entries(module.definition?.params ?? {}).map(([name, handle]) => ({
    ...(parameterBehind(handle) as Parameter),
    name,
  }));
}

const locks = new WeakMap<Module, SleepLock>();

function lockOf(module: Module): SleepLock {
  const lock = locks.get(module) ?? new SleepLock();
  locks.set(module, lock);
  return lock;
}

/** Keeps sysfs from changing the module's parameters until `kernel_param_unlock`. May sleep. */
export const kernel_param_lock = exportSymbol(function* (module: Module): Blocking<void> {
  might_sleep();
  yield* lockOf(module).lock();
});

/** Undoes `kernel_param_lock`. */
export function kernel_param_unlock(module: Module): void {
  lockOf(module).unlock();
}

/** Runs a parameter's `set` on some text, or its `get` on a page. */
export function* accessParameter(
  module: Module,
  { name, mode, arg, operations }: NamedParameter,
  method: "set" | "get",
  buffer: CString | null,
): Blocking<number> {
  const access = operations[method];
  if (!access) return -EPERM;
  yield* lockOf(module).lock();
  try {
    return integerResult(method, yield* call(access, buffer as Pointer, { name, perm: mode, arg }));
  } finally {
    lockOf(module).unlock();
  }
}

/** Runs the `free` of each parameter that has one. */
export function* freeParameters(module: Module): Blocking<void> {
  for (const { operations, arg } of parametersOf(module)) {
    if (operations.free) yield* onBehalfOf(module, call(operations.free, arg));
  }
}

function* applyArgument(
  module: Module,
  parameter: NamedParameter,
  value: string | null,
): Blocking<number> {
  const allowsNone = (parameter.operations.flags ?? 0) & KERNEL_PARAM_OPS_FL_NOARG;
  const error =
    value === null && !allowsNone
      ? -EINVAL
      : yield* accessParameter(module, parameter, "set", value === null ? null : asCString(value));
  if (error === 0) return 0;
  if (error === -ENOENT) {
    logLine(LOGLEVEL_ERR, `${module.name}: Unknown parameter \`${parameter.name}'`);
    return error;
  }
  // Linux cuts an array's text at its first comma as it parses, and then quotes what is left.
  const quoted = parameter.type.startsWith("array") ? value?.split(",")[0] : value;
  const problem = error === -ENOSPC ? "too large" : "invalid";
  logLine(
    LOGLEVEL_ERR,
    `${module.name}: \`${decoded(quoted ?? "")}' ${problem} for parameter \`${parameter.name}'`,
  );
  return error;
}

/** Applies every argument, and gives 0 or the last errno. */
export function* applyArguments(module: Module, args: readonly string[]): Blocking<number> {
  const parameters = args.length > 0 ? parametersOf(module) : [];
  let result = 0;
  const { settings, ignored } = parseArguments(args);
  for (const [name, value] of settings) {
    const parameter = parameters.find(
      (known) => normalizeModuleName(known.name) === normalizeModuleName(name),
    );
    if (parameter) result = (yield* applyArgument(module, parameter, value)) || result;
    else if (name === "dyndbg") module.dynamicDebug = /[+=]\w*p/.test(value ?? "+p");
    else if (name !== "async_probe") {
      logLine(LOGLEVEL_WARNING, `${module.name}: unknown parameter '${name}' ignored`);
    }
  }
  if (result === 0 && ignored !== undefined) {
    logLine(LOGLEVEL_WARNING, `${module.name}: parameters '${ignored}' after \`--' ignored`);
  }
  if (module.dynamicDebug) forgetHiddenDebugLines(module.name);
  return result;
}
