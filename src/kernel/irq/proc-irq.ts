// /proc/irq: for each line that has been requested, its handlers and the CPUs that may serve it.
import { running } from "../core/context.ts";
import { EFAULT, EINVAL, EOVERFLOW, EPERM } from "../core/errno.ts";
import { u64 } from "../data/scalar.ts";
import { PAGE_SIZE } from "../data/sizes.ts";
import { builtin } from "../fs/builtin.ts";
import { S_IFDIR } from "../fs/flags.ts";
import { directory, Inode, regularFile } from "../fs/inode.ts";
import { scratchBuffer } from "../fs/scratch.ts";
import { textFile } from "../fs/text-file.ts";
import { bitmap_parselist } from "../lib/bitmap/bitmap-parse.ts";
import { byteString } from "../lib/string/byte-string.ts";
import { formatText } from "../printk/vsprintf.ts";
import { jiffies_to_msecs } from "../time/jiffies.ts";
import { copy_from_user } from "../uaccess/uaccess.ts";
import { defaultAffinity, type IrqLine, knownLines } from "./line.ts";

/** A way to spell a mask of CPUs. `parse` gives the mask, or an errno. */
interface Notation {
  readonly format: string;
  parse(text: string, cpus: number): bigint | number;
}

/** As in "3", with a comma between words of 32 bits. */
const HEXADECIMAL: Notation = {
  format: "%*pb\n",
  parse(text, cpus) {
    const words = text.replace(/\n.*/s, "").match(/[^\s,]+/g) ?? [];
    if (words.some((word) => /[^\da-f]/i.test(word))) return -EINVAL;
    if (words.length > Math.ceil(cpus / 32) || words.some((word) => word.length > 8)) {
      return -EOVERFLOW;
    }
    const mask = BigInt(`0x0${words.map((word) => word.padStart(8, "0")).join("")}`);
    return mask >> BigInt(cpus) ? -EOVERFLOW : mask;
  },
};

/** As in "0-1". */
const LIST: Notation = {
  format: "%*pbl\n",
  parse(text, cpus) {
    const bitmap = scratchBuffer(u64.size);
    return bitmap_parselist(text, bitmap, cpus) || u64.load(bitmap, bitmap.$offset);
  },
};

function maskFile(mask: () => bigint, { format }: Notation): Inode {
  return textFile(() => {
    const bitmap = scratchBuffer(u64.size);
    u64.store(bitmap, bitmap.$offset, mask());
    return formatText(format, [running.kernel.options.cpus, bitmap]);
  });
}

function affinityFile(holder: { affinity: bigint; pinned?: boolean }, notation: Notation): Inode {
  return regularFile(holder.pinned ? 0o444 : 0o644, {
    ...maskFile(() => holder.affinity, notation).i_fop,
    write(_file, buf, count) {
      if (holder.pinned) return -EPERM;
      if (count >= PAGE_SIZE) return -EINVAL;
      const text = scratchBuffer(count + 1);
      if (copy_from_user(text, buf, count)) return -EFAULT;
      text[count] = 0;
      const mask = notation.parse(byteString(text), running.kernel.options.cpus);
      if (typeof mask === "number") return mask;
      if (mask === 0n) return -EINVAL;
      holder.affinity = mask;
      return count;
    },
  });
}

function describeSpurious({ spurious }: IrqLine): string {
  const { delivered, unhandled, lastUnhandled } = spurious;
  const time = jiffies_to_msecs(lastUnhandled) >>> 0;
  return `count ${delivered}\nunhandled ${unhandled}\nlast_unhandled ${time} ms\n`;
}

/** A directory whose entries are worked out at each look, so that nothing has to keep it current. */
class ComputedDirectory extends Inode {
  constructor(private readonly list: () => [name: string, node: Inode][]) {
    super(S_IFDIR | 0o555);
  }

  override get children(): ReadonlyMap<string, Inode> {
    const computed = this.list();
    for (const [name, node] of computed) Object.assign(node, { name, parent: this });
    return new Map([...computed, ...super.children]);
  }
}

function entriesOf(line: IrqLine): [string, Inode][] {
  const handlers = line.actions
    .filter(({ request }) => /^[^/]+$/.test(request.name))
    .map(({ request }): [string, Inode] => [request.name, directory(0o555)]);
  const files = {
    smp_affinity: affinityFile(line, HEXADECIMAL),
    smp_affinity_list: affinityFile(line, LIST),
    effective_affinity: maskFile(() => line.affinity, HEXADECIMAL),
    effective_affinity_list: maskFile(() => line.affinity, LIST),
    // No driver can give a hint here, and a line belongs to no NUMA node.
    affinity_hint: maskFile(() => 0n, HEXADECIMAL),
    node: textFile(() => "-1\n"),
    spurious: textFile(() => describeSpurious(line)),
  };
  return [...handlers, ...Object.entries(files)];
}

function lineDirectories(): [string, Inode][] {
  return knownLines()
    .filter(({ everRequested }) => everRequested)
    .map((line) => [`${line.number}`, new ComputedDirectory(() => entriesOf(line))]);
}

/** Makes /proc/irq. */
export function initProcIrq(): void {
  builtin("/proc/irq", () => new ComputedDirectory(lineDirectories));
  builtin("/proc/irq/default_smp_affinity", () => affinityFile(defaultAffinity(), HEXADECIMAL));
}
