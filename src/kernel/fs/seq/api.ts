export * from "./escape.ts";
export * from "./lists.ts";
export {
  __seq_open_private,
  SEQ_SKIP,
  SEQ_START_TOKEN,
  seq_lseek,
  seq_open,
  seq_open_private,
  seq_read,
  seq_read_iter,
  seq_release,
  seq_release_private,
  single_open,
  single_open_size,
  single_release,
} from "./open.ts";
export {
  seq_commit,
  seq_get_buf,
  seq_has_overflowed,
  seq_hex_dump,
  seq_pad,
  seq_printf,
  seq_put_decimal_ll,
  seq_put_decimal_ull,
  seq_put_decimal_ull_width,
  seq_put_hex_ll,
  seq_putc,
  seq_puts,
  seq_setwidth,
  seq_vprintf,
  seq_write,
} from "./output.ts";
export { seq_operations } from "./seq-file.ts";
export {
  DEFINE_SEQ_ATTRIBUTE,
  DEFINE_SHOW_ATTRIBUTE,
  DEFINE_SHOW_STORE_ATTRIBUTE,
} from "./tables.ts";

import { kernelStruct } from "../../data/kernel-struct.ts";
import { ptr } from "../../data/reference.ts";
import { loff_t, size_t, u8 } from "../../data/scalar.ts";
import { type SeqFile, seq_operations } from "./seq-file.ts";

/** An open file of records, which `show` prints into. Its `private` is the module's own. */
export const seq_file = kernelStruct<SeqFile>(
  "struct seq_file",
  120,
  {
    buf: ptr(u8),
    size: size_t,
    count: size_t,
    pad_until: size_t,
    index: loff_t,
    op: ptr(seq_operations),
    file: ptr<File>(),
    private: ptr(),
  },
  { values: "objects" },
);
export type seq_file = SeqFile;
