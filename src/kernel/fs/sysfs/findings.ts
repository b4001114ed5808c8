import { defineFinding } from "../../core/finding.ts";

export const DUPLICATE_NAME = defineFinding({
  kind: "duplicate-name",
  severity: "warning",
  summary: "An entry of /proc or sysfs was created under a name that is taken.",
  linux: "Linux would log a warning with a stack trace, and fail the call.",
  help: "Give each entry a name of its own, and remove an entry before you create it again.",
  wrong: 'proc_mkdir("acme", null);\nproc_mkdir("acme", null);',
  right: 'const dir = proc_mkdir("acme", null);\nproc_mkdir("ports", dir);',
  c: {
    wrong: 'proc_mkdir("acme", NULL);\nproc_mkdir("acme", NULL);',
    right: 'struct proc_dir_entry *dir = proc_mkdir("acme", NULL);\nproc_mkdir("ports", dir);',
  },
});
