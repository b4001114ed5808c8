import { defineFinding } from "../debug/finding.ts";

export const BAD_RESULT = defineFinding({
  kind: "bad-result",
  severity: "error",
  summary: "A method returned what its caller cannot use: more than was asked for, or no number.",
  linux: "Linux would pass the result on, and the program would trust it and overrun its buffer.",
  help: "Return the number of bytes moved, at most `count`, or a negative errno such as -EINVAL.",
  wrong: "if (kstrtoint_from_user(buf, count, 10, speed)) return EINVAL;",
  right: "if (kstrtoint_from_user(buf, count, 10, speed)) return -EINVAL;",
});

export const USER_OVERFLOW = defineFinding({
  kind: "user-buffer-overflow",
  severity: "error",
  summary: "A copy went past the end of the buffer that the caller of read or write had passed.",
  linux: "Linux would silently use the program's memory beyond the buffer.",
  help: "Copy at most `count` bytes.",
  wrong: "copy_to_user(buf, text, length);",
  right: "copy_to_user(buf, text, Math.min(length, count));",
});

export const INFO_LEAK = defineFinding({
  kind: "info-leak",
  severity: "error",
  summary: "Bytes that nothing had set, such as a struct's padding, were copied to user space.",
  linux: "Linux would silently hand the program old kernel memory, which may hold secrets.",
  help: "Zero the whole buffer or struct first, with kzalloc or memset, or copy only what you set.",
  wrong:
    "const stats = variable(report);\nstats.count = 1;\ncopy_to_user(buf, stats, sizeof(stats));",
  right:
    "const stats = variable(report);\nmemset(stats, 0, sizeof(stats));\nstats.count = 1;\ncopy_to_user(buf, stats, sizeof(stats));",
});

export const SELF_REMOVAL = defineFinding({
  kind: "self-removal",
  severity: "error",
  summary: "A file's handler removed its own file. Removal waits for every handler to return.",
  linux: "Linux would leave the task waiting for itself for ever, and nothing could kill it.",
  help: "Remove the file from a work item, or from another file's handler. In sysfs, call sysfs_remove_file_self().",
  wrong: "function eject_write() {\n  debugfs_remove(dir);\n  return 1;\n}",
  right: "function eject_write() {\n  schedule_work(eject_work);\n  return 1;\n}",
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
});

export const SEQ_POSITION = defineFinding({
  kind: "seq-position",
  severity: "error",
  summary: "A seq_file's `next` returned without changing the position.",
  linux: "Linux would log a complaint, and records could be repeated after a seek.",
  help: "Add 1 to `pos.value` on every path through `next`, also where it returns null.",
  wrong: "next(m, v, pos) {\n  return pos.value + 1 < COUNT ? pos : null;\n},",
  right: "next(m, v, pos) {\n  return ++pos.value < COUNT ? pos : null;\n},",
});

export const SEQ_MISMATCH = defineFinding({
  kind: "seq-mismatch",
  severity: "error",
  summary: "A seq_file's open, read and release methods do not belong together.",
  linux: "Linux would leak memory at each open, or free or follow a pointer that it should not.",
  help: "Pair single_open with single_release, seq_open with seq_release, and seq_open_private with seq_release_private.",
  wrong: "proc_open: (inode, file) => single_open(file, show, null),\nproc_release: seq_release,",
  right:
    "proc_open: (inode, file) => single_open(file, show, null),\nproc_release: single_release,",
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
});

export const DUPLICATE_NAME = defineFinding({
  kind: "duplicate-name",
  severity: "warning",
  summary: "An entry of /proc or sysfs was created under a name that is taken.",
  linux: "Linux would log a warning with a stack trace, and fail the call.",
  help: "Give each entry a name of its own, and remove an entry before you create it again.",
  wrong: 'proc_mkdir("acme", null);\nproc_mkdir("acme", null);',
  right: 'const dir = proc_mkdir("acme", null);\nproc_mkdir("ports", dir);',
});

export const METRIC_MISMATCH = defineFinding({
  kind: "metric-mismatch",
  severity: "error",
  summary: "A metric emitted a row whose type or number of fields is not what it declared.",
  linux:
    "The row would be written as it is, and whatever collects the metrics would misread or drop it.",
  help: "Pass a key for each field that the metric declares and null for the rest, to the EMIT macro of its type.",
  wrong:
    'METRIC_EXPORT_INT("rpm", "Speed.", "fan", null, (e) => METRIC_EMIT_INT(e, 900, null, null));',
  right:
    'METRIC_EXPORT_INT("rpm", "Speed.", "fan", null, (e) => METRIC_EMIT_INT(e, 900, "cpu", null));',
});
