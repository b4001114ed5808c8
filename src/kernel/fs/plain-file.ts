// A regular file in memory, which is what `echo hi > /dev/typo` makes. Linux: mm/shmem.c.
import { EFAULT, ENOSPC } from "../core/errno.ts";
import { variableAddress } from "../data/addresses.ts";
import { Block } from "../data/block.ts";
import { readable } from "../data/cstring.ts";
import { pointerTo } from "../data/pointer.ts";
import { u8 } from "../data/scalar.ts";
import { copy_from_user, copy_to_user } from "../uaccess/uaccess.ts";
import { O_APPEND, O_TRUNC, S_IFREG } from "./flags.ts";
import { Inode } from "./inode.ts";
import { generic_file_llseek } from "./libfs.ts";

const MAX_SIZE = 16 * 1024 * 1024;

export class PlainFile extends Inode {
  private contents = new Uint8Array(0);

  constructor(mode: number) {
    super(S_IFREG | mode, {
      llseek: generic_file_llseek,
      fsync: () => 0,
      open: (_, file) => (file.f_flags & O_TRUNC ? this.resize(0) : 0),

      read: (_, buf, count, ppos) => {
        const start = Number(ppos.value);
        const bytes = this.contents.subarray(start, Math.min(start + count, this.i_size));
        if (copy_to_user(buf, readable(bytes), bytes.length)) return -EFAULT;
        ppos.value = start + bytes.length;
        return bytes.length;
      },

      write: (file, buf, count, ppos) => {
        const start = file.f_flags & O_APPEND ? this.i_size : Number(ppos.value);
        if (start + count > MAX_SIZE) return -ENOSPC;
        const bytes = pointerTo(u8, new Block("stack", variableAddress(count), count));
        if (copy_from_user(bytes, buf, count)) return -EFAULT;
        this.resize(Math.max(this.i_size, start + count));
        this.contents.set(bytes.$block.bytes(0, count), start);
        ppos.value = start + count;
        return count;
      },
    });
  }

  /** Gives 0 or -ENOSPC. */
  resize(size: number): number {
    if (size > MAX_SIZE) return -ENOSPC;
    if (size > this.contents.length) {
      const grown = new Uint8Array(2 * size);
      grown.set(this.contents);
      this.contents = grown;
    }
    this.contents.fill(0, size, this.i_size);
    this.i_size = size;
    return 0;
  }
}
