import { defineFinding } from "../../core/finding.ts";

export const SEQ_POSITION = defineFinding({
  kind: "seq-position",
  severity: "error",
  summary: "A seq_file's `next` returned without changing the position.",
  linux: "Linux would log a complaint, and records could be repeated after a seek.",
  help: "Add 1 to the position on every path through `next`, also where it returns null.",
  wrong: "next(m, v, pos) {\n  return pos.value + 1 < COUNT ? pos : null;\n},",
  right: "next(m, v, pos) {\n  return ++pos.value < COUNT ? pos : null;\n},",
  c: {
    wrong: "return *pos + 1 < COUNT ? pos : NULL;",
    right: "return ++*pos < COUNT ? pos : NULL;",
  },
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
  c: {
    wrong: ".proc_open = pad_open, // calls single_open\n.proc_release = seq_release,",
    right: ".proc_open = pad_open,\n.proc_release = single_release,",
  },
});
