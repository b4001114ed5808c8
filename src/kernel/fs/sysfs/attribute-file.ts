// The files of sysfs. An attribute is one value of at most a page, shown and stored whole; a
// binary attribute is a range of bytes that moves a page at a time.

import { type Blocking, running } from "../../core/context.ts";
import { EACCES, EFAULT, EFBIG, EINVAL, EIO, ENODEV } from "../../core/errno.ts";
import { report } from "../../core/report.ts";
import { exportSymbol } from "../../core/symbol.ts";
import { ERR_PTR } from "../../data/error-pointer.ts";
import { addLongs } from "../../data/integer.ts";
import type { Ptr } from "../../data/pointer.ts";
import type { u8 } from "../../data/scalar.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import type { vm_area_struct } from "../../mm/mmap/vma.ts";
import { SleepLock } from "../../sched/sleep-lock.ts";
import { WaitQueue } from "../../sched/wait-queue.ts";
import type { File, file_operations } from "../file.ts";
import { BAD_RESULT } from "../findings.ts";
import { FMODE_READ, FMODE_WRITE, S_IFREG, S_IRUGO, S_IWUGO } from "../flags.ts";
import { Inode } from "../inode.ts";
import { copy_from_iter, copy_to_iter, type iov_iter, type kiocb } from "../iov-iter.ts";
import { generic_file_llseek } from "../libfs.ts";
import { DEFAULT_POLLMASK, EPOLLERR, EPOLLPRI } from "../poll.ts";
import { whilePresent } from "../removal.ts";
import { integerResult, transferResult } from "../results.ts";
import { withScratch } from "../scratch.ts";
import { SeqFile, type seq_operations } from "../seq/seq-file.ts";

export type Page = Ptr<typeof u8>;
type Transfer = (page: Page, count: number, offset: number, file: File) => Blocking<number>;

export interface AttributeOptions {
  mode: number;
  /** Prints the value into a zeroed page, and gives its length. */
  show?: ((page: Page) => Blocking<number>) | undefined;
  /** Gets up to a page, with a NUL after it, and gives the bytes taken. */
  store?: Transfer | undefined;
}

export interface BinaryOptions {
  mode: number;
  /** With 0, offsets have no limit. */
  size: number;
  read?: Transfer | undefined;
  store?: Transfer | undefined;
  mmap?: ((file: File, vma: vm_area_struct) => Blocking<number>) | undefined;
}

export class AttributeNode extends Inode {
  /** Counts notifications. An open file that has not read since the latest polls as changed. */
  private version = 1;
  private pollers: WaitQueue | undefined;

  constructor(readonly methods: AttributeOptions & Partial<BinaryOptions>) {
    super(S_IFREG | (methods.mode & 0o777), operations);
    this.i_size = methods.size ?? PAGE_SIZE;
  }

  notify(): void {
    this.version++;
    this.pollers?.wakeAll();
  }

  get changes(): { version: number; pollers: WaitQueue } {
    this.pollers ??= new WaitQueue();
    return { version: this.version, pollers: this.pollers };
  }
}

class OpenAttribute {
  seenVersion = 0;
  /** The methods run one at a time for each open file. */
  private readonly lock = new SleepLock("another call on the same sysfs file");
  readonly seq: SeqFile;

  constructor(
    readonly file: File,
    readonly node: AttributeNode,
  ) {
    this.seq = new SeqFile(file, oneValue);
  }

  run(work: Blocking<number>): Blocking<number> {
    return this.lock.holding(whilePresent(this.node, -ENODEV, work));
  }

  *show(page: Page): Blocking<number> {
    const { methods, changes, path } = this.node;
    this.seenVersion = changes.version;
    let length = integerResult("show", methods.show ? yield* methods.show(page) : -EINVAL);
    if (length < 0) return length;
    if (length >= PAGE_SIZE) {
      report(BAD_RESULT, {
        message: `show of ${path} returned ${length}, but a page holds ${PAGE_SIZE - 1} bytes and a NUL`,
        sites: [["returned here", running.task.returnedAt]],
        headline: "fill_read_buffer: show returned bad count",
        help: "Print with sysfs_emit() and sysfs_emit_at(), which stop at the end of the page, and return their total.",
      });
      length = PAGE_SIZE - 1;
    }
    this.seq.buf?.$block.write(0, page.$block.bytes(0, length));
    this.seq.count = length;
    return 0;
  }

  *readBinary(iocb: kiocb, to: iov_iter): Blocking<number> {
    const { methods, changes } = this.node;
    const { read, size } = methods;
    this.seenVersion = changes.version;
    const count = Math.min(to.count, PAGE_SIZE, size ? size - Number(iocb.ki_pos) : Infinity);
    if (count <= 0) return 0;
    if (!read) return -EIO;
    return yield* withScratch(count, function* (page) {
      const returned = yield* read(page, count, iocb.ki_pos, iocb.ki_filp);
      const length = Math.min(transferResult("read", returned, count), count);
      if (length <= 0) return length;
      if (copy_to_iter(page, length, to) < length) return -EFAULT;
      iocb.ki_pos = addLongs(iocb.ki_pos, length);
      return length;
    });
  }

  *write(iocb: kiocb, from: iov_iter): Blocking<number> {
    const { store, size } = this.node.methods;
    const offered = Math.min(from.count, PAGE_SIZE);
    return yield* withScratch(offered + 1, function* (page) {
      if (copy_from_iter(page, offered, from) < offered) return -EFAULT;
      if (size && iocb.ki_pos >= size) return -EFBIG;
      const count = Math.min(offered, size ? size - Number(iocb.ki_pos) : Infinity);
      if (count === 0) return 0;
      if (!store) return -EIO;
      const taken = integerResult("store", yield* store(page, count, iocb.ki_pos, iocb.ki_filp));
      if (taken > 0) iocb.ki_pos = addLongs(iocb.ki_pos, taken);
      return taken;
    });
  }
}

function opened(file: File): OpenAttribute {
  return file.private_data;
}

const oneValue: seq_operations = {
  start: ({ file }, pos) => (file.f_inode.removed ? ERR_PTR(-ENODEV) : pos.value === 0 || null),
  next: (_m, _v, pos) => void pos.value++,
  stop() {},
  show: exportSymbol(({ file }: SeqFile) =>
    opened(file).run(withScratch(PAGE_SIZE, (page) => opened(file).show(page))),
  ),
};

const operations: file_operations = {
  open(inode, file) {
    const node = inode as AttributeNode;
    const { show, read, store, mmap } = node.methods;
    // Unlike elsewhere, the mode binds root too.
    if (file.f_mode & FMODE_WRITE && !(node.i_mode & S_IWUGO && (store || mmap))) return -EACCES;
    if (file.f_mode & FMODE_READ && !(node.i_mode & S_IRUGO && (show || read || mmap))) {
      return -EACCES;
    }
    file.private_data = new OpenAttribute(file, node);
    return 0;
  },

  read_iter: exportSymbol((iocb: kiocb, to: iov_iter) => {
    const open = opened(iocb.ki_filp);
    return open.node.methods.show ? open.seq.read(iocb, to) : open.run(open.readBinary(iocb, to));
  }),

  write_iter: exportSymbol((iocb: kiocb, from: iov_iter) => {
    const open = opened(iocb.ki_filp);
    return open.run(open.write(iocb, from));
  }),

  llseek: (file, offset, whence) =>
    file.f_inode.removed ? -ENODEV : generic_file_llseek(file, offset, whence),

  poll(file, table) {
    const { node, seenVersion } = opened(file);
    const { version, pollers } = node.changes;
    table.join(pollers);
    const changed = node.removed || seenVersion !== version;
    return DEFAULT_POLLMASK | (changed ? EPOLLERR | EPOLLPRI : 0);
  },

  mmap: exportSymbol(function* (file: File, vma: vm_area_struct): Blocking<number> {
    const { mmap } = opened(file).node.methods;
    return mmap ? yield* opened(file).run(mmap(file, vma)) : -ENODEV;
  }),
};

/** A file with one value. Opening it for a method that it lacks fails with EACCES. */
export function attributeFile(options: AttributeOptions): AttributeNode {
  return new AttributeNode(options);
}

/** A file of bytes at any offset. */
export function binaryFile(options: BinaryOptions): AttributeNode {
  return new AttributeNode(options);
}
