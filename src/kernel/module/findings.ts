import { defineFinding } from "../core/finding.ts";

export const INVALID_MODULE = defineFinding({
  kind: "invalid-module",
  severity: "error",
  summary: "The module's default export is not a valid `defineModule({...})`.",
  linux: "The kernel's build would have refused the module.",
  help: "Give it at least a name and a license: `kmod new NAME` writes a complete one.",
  wrong: 'export default defineModule({ name: "hello" });',
  right: 'export default defineModule({ name: "hello", license: "GPL" });',
  language: "TypeScript",
});

export const BAD_INIT_RESULT = defineFinding({
  kind: "bad-init-result",
  severity: "warning",
  summary: "A module's init returned something other than 0 or a negative errno.",
  linux: "Linux would log a warning and keep the module loaded, whatever went wrong.",
  help: "Return 0 for success, and a negative errno such as -ENODEV for failure.",
  wrong: "if (!found) return ENODEV;",
  right: "if (!found) return -ENODEV;",
});

export const MODULE_PUT_UNDERFLOW = defineFinding({
  kind: "module-put-underflow",
  severity: "error",
  summary: "module_put dropped a reference that nobody had taken.",
  linux: "Linux would warn, or let the module be unloaded while it was in use.",
  help: "Pair each module_put with one successful try_module_get.",
  wrong: "module_put(THIS_MODULE);",
  right: "if (try_module_get(THIS_MODULE)) module_put(THIS_MODULE);",
});
