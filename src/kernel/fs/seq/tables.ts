// Whole tables of operations for the usual seq_files. C's macros find `name_show` by pasting
// tokens; these take the function, with or without the name before it.

import { currentModule } from "../../core/context.ts";
import { type Named, type NamedMacro, withoutName } from "../../core/macro.ts";
import { requireFunction } from "../../objects/arguments.ts";
import type { File, file_operations } from "../file.ts";
import type { Inode } from "../inode.ts";
import {
  requireSeqOperations,
  type Show,
  seq_lseek,
  seq_open,
  seq_read,
  seq_release,
  single_open,
  single_release,
} from "./open.ts";
import type { seq_operations } from "./seq-file.ts";

/** An `open` whose `show` gets the file's data as `m.private`. */
export function openShowing(show: Show): (inode: Inode, file: File) => number {
  requireFunction(show, "show");
  return (inode, file) => single_open(file, show, inode.i_private);
}

/** The operations of a read-only file: `const status_fops = DEFINE_SHOW_ATTRIBUTE(status_show)`. */
export function DEFINE_SHOW_ATTRIBUTE(...args: Named<[show: Show]>): file_operations {
  const [show] = withoutName(args);
  return {
    owner: currentModule() ?? null,
    open: openShowing(show),
    read: seq_read,
    llseek: seq_lseek,
    release: single_release,
  };
}

type Write = NonNullable<file_operations["write"]>;

/** As `DEFINE_SHOW_ATTRIBUTE`, with a `write` method too. */
export const DEFINE_SHOW_STORE_ATTRIBUTE: NamedMacro<
  [show: Show, write: Write],
  file_operations
> = (...args: Named<[Show, Write]>) => {
  const [show, write] = withoutName(args);
  return { ...DEFINE_SHOW_ATTRIBUTE(show), write: requireFunction(write, "write") };
};

/** The operations of a file of many records. They get the file's data as `m.private`. */
export function DEFINE_SEQ_ATTRIBUTE(...args: Named<[op: seq_operations]>): file_operations {
  const [op] = withoutName(args);
  requireSeqOperations(op);
  return {
    owner: currentModule() ?? null,
    open(inode, file) {
      const error = seq_open(file, op);
      if (!error) file.private_data.private = inode.i_private;
      return error;
    },
    read: seq_read,
    llseek: seq_lseek,
    release: seq_release,
  };
}
