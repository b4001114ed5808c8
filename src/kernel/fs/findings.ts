import { defineFinding } from "../core/finding.ts";

export const BAD_RESULT = defineFinding({
  kind: "bad-result",
  severity: "error",
  summary: "A method returned what its caller cannot use: more than was asked for, or no number.",
  linux: "Linux would pass the result on, and the program would trust it and overrun its buffer.",
  help: "Return the number of bytes moved, at most `count`, or a negative errno such as -EINVAL.",
  wrong: "if (kstrtoint_from_user(buf, count, 10, speed)) return EINVAL;",
  right: "if (kstrtoint_from_user(buf, count, 10, speed)) return -EINVAL;",
  c: {
    wrong: "if (kstrtoint_from_user(buf, count, 10, &speed)) return EINVAL;",
    right: "if (kstrtoint_from_user(buf, count, 10, &speed)) return -EINVAL;",
  },
});

export const SELF_REMOVAL = defineFinding({
  kind: "self-removal",
  severity: "error",
  summary: "A file's handler removed its own file. Removal waits for every handler to return.",
  linux: "Linux would leave the task waiting for itself for ever, and nothing could kill it.",
  help: "Remove the file from a work item, or from another file's handler. In sysfs, call sysfs_remove_file_self().",
  wrong: "function eject_write() {\n  debugfs_remove(dir);\n  return 1;\n}",
  right: "function eject_write() {\n  schedule_work(eject_work);\n  return 1;\n}",
  c: {
    wrong: "debugfs_remove(dir); // in the write method of a file in dir",
    right: "schedule_work(&eject_work); // which removes dir",
  },
});

export const REMOVED_ENTRY = defineFinding({
  kind: "removed-entry",
  severity: "error",
  summary: "A /proc or debugfs entry was used after it, or a directory above it, had been removed.",
  linux: "Linux would have freed the entry, and would now read and corrupt freed memory.",
  help: "Removing a directory removes all that is in it. Remove each entry once, and then forget its pointer.",
  wrong: "debugfs_remove(dir);\ndebugfs_remove(file_in_dir);",
  right: "debugfs_remove(dir);",
});

export const TOO_MANY_FILES = defineFinding({
  kind: "too-many-files",
  severity: "warning",
  summary: "Modules made more files and directories than the emulated kernel holds.",
  linux: "Linux would go on until it ran out of memory.",
  help: "Remove the files that are no longer needed, or show many records through one seq_file.",
  wrong: "for (let i = 0; i < 1e6; i++) debugfs_create_dir(String(i), dir);",
  right: 'debugfs_create_file("items", 0o444, dir, null, items_fops);',
  c: {
    wrong: "for (i = 0; i < 1000000; i++) debugfs_create_dir(names[i], dir);",
    right: 'debugfs_create_file("items", 0444, dir, NULL, &items_fops);',
  },
});

export const WRONG_OPERATIONS = defineFinding({
  kind: "wrong-operations",
  severity: "error",
  summary:
    "A file was given the wrong sort of table: /proc takes proc_ops, all else file_operations.",
  linux: "The C compiler would have refused the call, as it has since Linux 5.6.",
  help: "Use a proc_ops for /proc: proc_open, proc_read, proc_write, proc_lseek and proc_release, with no owner.",
  wrong: 'proc_create("hello", 0o444, null, { owner: THIS_MODULE, read: hello_read });',
  right: 'proc_create("hello", 0o444, null, { proc_read: hello_read });',
  c: {
    wrong: 'proc_create("hello", 0444, NULL, (struct proc_ops *)&hello_fops);',
    right:
      'static const struct proc_ops hello_ops = { .proc_read = hello_read };\nproc_create("hello", 0444, NULL, &hello_ops);',
  },
});
