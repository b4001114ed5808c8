// What a module cannot use, and what the kernel offers in its place.
import { isBuiltin } from "node:module";
import { exportsName, type Library, libraries } from "../kernel-exports.ts";
import { nearestName } from "../nearest-name.ts";
import { REPLACED_NAMES } from "./replaced-names.ts";

export type Refusal = [message: string, help?: string];

function words(list: string): string[] {
  return list.trim().split(/\s+/);
}

/** The parts of JavaScript that give the same answer on every run and every machine. */
export const ALLOWED_GLOBALS: ReadonlySet<string> = new Set(
  words(`undefined NaN Infinity Object Array String Number Boolean BigInt Symbol Math JSON RegExp
    Map Set WeakMap WeakSet Reflect Proxy parseInt parseFloat isNaN isFinite ArrayBuffer DataView
    Error TypeError RangeError SyntaxError ReferenceError EvalError URIError AggregateError
    Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array
    Float32Array Float64Array BigInt64Array BigUint64Array TextEncoder TextDecoder
    encodeURI decodeURI encodeURIComponent decodeURIComponent`),
);

export const NO_ASYNC =
  "Kernel code just blocks: call msleep() or wait_event(), and start other work with kthread_run() or schedule_work().";
export const AWAIT: Refusal = ["a module cannot use await", NO_ASYNC];
export const NO_RANDOM = "Use get_random_u32() or get_random_bytes(), which follow the seed.";
export const NO_LOCALE =
  "The kernel has no locale: format with snprintf(), and compare with strcmp().";
export const STATIC_IMPORTS = 'Import at the top of the file, from "kmod" or from a relative path.';
const NO_HOST =
  "A module reaches the outside through its files: see misc_register() and proc_create().";

const HOST_GLOBALS = new Map(
  Object.entries({
    console: "Log with pr_info(), and read the log with `kmod dmesg`.",
    "setTimeout setInterval clearTimeout clearInterval":
      "Use msleep() to wait, and timer_setup() with mod_timer(), or schedule_delayed_work(), to act later.",
    "setImmediate clearImmediate queueMicrotask": "Use schedule_work() to run something soon.",
    "Date performance Temporal":
      "Read the time from jiffies, ktime_get() or ktime_get_real_seconds().",
    Promise: NO_ASYNC,
    require: STATIC_IMPORTS,
    "module exports": "Use `export default defineModule({...})`. THIS_MODULE is the module itself.",
    "eval Function WebAssembly": "The kernel runs only code that was compiled with the module.",
    process: "Take settings with module_param(). `current` is the calling task.",
    "globalThis global window self":
      "Keep state in top-level variables, and share it with EXPORT_SYMBOL().",
    "WeakRef FinalizationRegistry": "Count references with a kref, and free with kfree().",
    "Atomics SharedArrayBuffer": "Use atomic_t, or a spinlock.",
    "Worker MessageChannel BroadcastChannel": "Start a thread with kthread_run().",
    "Buffer Blob atob btoa":
      "Allocate bytes with kmalloc(), or declare them with variable(array(u8, N)).",
    structuredClone: "Copy with memcpy() or kmemdup(), or with a spread.",
    crypto: NO_RANDOM,
    Intl: NO_LOCALE,
    [`fetch WebSocket XMLHttpRequest Request Response Headers URL URLSearchParams navigator document
      localStorage alert Deno Bun __dirname __filename AbortController EventTarget`]: NO_HOST,
  }).flatMap(([names, help]) => words(names).map((name) => [name, help] as const)),
);

function libraryWith(name: string): Library | undefined {
  return (Object.keys(libraries) as Library[]).find((library) => exportsName(library, name));
}

/** Why a name that nothing declares is refused. Any other one fails only if it is reached. */
export function refusedGlobal(name: string): Refusal | undefined {
  const help = HOST_GLOBALS.get(name);
  if (help) return [`a module cannot use ${name}`, help];
  const library = libraryWith(name);
  if (library)
    return [`${name} is not imported`, `Add it to \`import { ... } from "${library}"\`.`];
  const replacement = REPLACED_NAMES.get(name);
  return replacement ? [`there is no ${name}`, replacement] : undefined;
}

export function missingExport(library: Library, name: string): Refusal {
  if (name === "default") {
    return [
      `"${library}" has no default export`,
      `Use \`import { ... }\` or \`import * as kernel\`.`,
    ];
  }
  const problem = `"${library}" does not export "${name}"`;
  const replacement = REPLACED_NAMES.get(name);
  const other = libraryWith(name);
  if (other) return [`${problem}: it is in "${other}"`, replacement];
  if (replacement) return [problem, replacement];
  const near = nearestName(name, Object.keys(libraries[library]));
  return [near ? `${problem} (did you mean "${near}"?)` : problem];
}

/** Node's modules that do the job of a global, and so get its advice. */
const GLOBAL_KIN = Object.entries({
  timers: "setTimeout",
  crypto: "crypto",
  buffer: "Buffer",
  process: "process",
  console: "console",
});

export function foreignImport(specifier: string): Refusal {
  if (specifier.startsWith("node:") || isBuiltin(specifier)) {
    const [, kin = ""] = GLOBAL_KIN.find(([module]) => specifier.includes(module)) ?? [];
    return [`a module cannot import Node's "${specifier}"`, HOST_GLOBALS.get(kin) ?? NO_HOST];
  }
  const help =
    'It can import "kmod", "kmod/legacy", and its own files by a path that starts with "./" or "../".';
  return [`a module cannot import "${specifier}"`, help];
}
