// Notes which functions of "kmod" and "kmod/legacy" get called, for scripts/uncalled-exports.js.
// Compiled code and the kernel's `call` read a function's `$body` just before they call it, so
// watching that read sees every call and leaves the function the very object that it was.
import { running } from "../../src/kernel/core/context.ts";
import { loadedModules } from "../../src/kernel/core/module.ts";
import { libraries } from "../../src/loader/kernel-exports.ts";

function isCallable(value) {
  return typeof value === "function" && !/^class\b/.test(String(value));
}

/** Each function's names, as `kmod:kfree`. It has several if it has aliases. */
const namesOf = new Map();
for (const [library, members] of Object.entries(libraries)) {
  for (const [name, value] of Object.entries(members)) {
    if (!isCallable(value)) continue;
    namesOf.set(value, [...(namesOf.get(value) ?? []), { name, id: `${library}:${name}` }]);
  }
}

const called = new Set();
/** The calls of the latest kernel, which count once it is known to have refused no argument. */
let pending = { kernel: undefined, ids: new Set() };

function settle() {
  const findings = [...(pending.kernel?.findings.values() ?? [])];
  if (!findings.some(({ kind }) => kind === "bad-argument")) {
    for (const id of pending.ids) called.add(id);
  }
  pending = { kernel: running.kernel, ids: new Set() };
}

const IMPORTS_AND_COMMENTS = /import\s[^;]*?from\s*".*?"|\/\/.*|\/\*[\s\S]*?\*\//g;
const valueNames = new WeakMap();

/** Whether a loaded module uses this name other than in a call, as in `llseek: noop_llseek`. */
function isHandedOn(name: string) {
  return [...loadedModules().values()].some(({ image }) => {
    if (!valueNames.has(image)) {
      const code = Object.values(image.sources?.files ?? {}).join("\n");
      const names = code.replace(IMPORTS_AND_COMMENTS, "").match(/(?<![.\w])\w+\b(?![(:])/g);
      valueNames.set(image, new Set(names));
    }
    return valueNames.get(image).has(name);
  });
}

/** The kernel's own use of an export does not count, unless a module handed it the function. */
function noteCall(names) {
  if (!running.kernel) return;
  for (const { name, id } of names) {
    if (called.has(id)) continue;
    if (pending.kernel !== running.kernel) settle();
    if (running.site?.callee === name || isHandedOn(name)) pending.ids.add(id);
  }
}

function watch(symbol, names) {
  const body = symbol.$body;
  const get = () => {
    noteCall(names);
    return body;
  };
  if (body) {
    Object.defineProperty(symbol, "$body", { get });
    return;
  }
  // A plain function must go on having no `$body`, so the read is seen on its way to a prototype.
  const prototype = new Proxy(Object.getPrototypeOf(symbol), {
    get: (target, key, receiver) => (key === "$body" ? get() : Reflect.get(target, key, receiver)),
  });
  Object.setPrototypeOf(symbol, prototype);
}

let watching = false;

export function watchExports() {
  if (!watching) for (const [symbol, names] of namesOf) watch(symbol, names);
  watching = true;
}

/** Whether each exported function has been called in this process. */
export function callRecord() {
  settle();
  return Object.fromEntries([...namesOf.values()].flat().map(({ id }) => [id, called.has(id)]));
}

function counted(name: string, symbol) {
  return new Proxy(symbol, {
    apply(target, self, args) {
      const result = Reflect.apply(target, self, args);
      called.add(`kmod:${name}`);
      return result;
    },
  });
}

/** "kmod", for a test that calls its functions with no module in between. */
export const kmod = Object.fromEntries(
  Object.entries(libraries.kmod).map(([name, value]) => [
    name,
    isCallable(value) ? counted(name, value) : value,
  ]),
);
