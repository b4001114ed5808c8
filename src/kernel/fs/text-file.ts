import { readable } from "../mm/cstring.ts";
import type { Pointer } from "../mm/pointer.ts";
import { type Inode, regularFile } from "./inode.ts";
import { default_llseek, simple_read_from_buffer } from "./libfs.ts";

/** A read-only file of the kernel's own, such as /proc/modules. Each read from 0 makes it anew. */
export function textFile(text: () => string, mode = 0o444): Inode {
  return regularFile(mode, {
    llseek: default_llseek,
    read(file, buf, count, ppos) {
      if (ppos.value === 0 || !file.private_data) file.private_data = readable(Buffer.from(text()));
      const snapshot: Pointer = file.private_data;
      return simple_read_from_buffer(buf, count, ppos, snapshot, snapshot.$end);
    },
  });
}
