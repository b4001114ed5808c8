import { bootKernel } from "../src/kernel/boot.ts";
import { GFP_KERNEL } from "../src/kernel/mm/gfp.ts";
import { kfree, kmalloc, kzalloc } from "../src/kernel/mm/slab.ts";
import { copy_to_user } from "../src/kernel/uaccess/uaccess.ts";
import { UserBuffer } from "../src/kernel/uaccess/user-memory.ts";
import { compare, type Row, tenfold, time } from "./measure.ts";

const MEBIBYTE = 1 << 20;

function repeat(turns: number, work: () => void): number {
  return time(() => {
    for (let i = 0; i < turns; i++) work();
  });
}

function copyRow(): Row {
  const source = kzalloc(MEBIBYTE, GFP_KERNEL);
  if (!source) throw new Error("out of memory");
  const { pointer } = new UserBuffer(MEBIBYTE);
  source.$block.fill(0, MEBIBYTE, 1);
  const [from, to] = [new Uint8Array(MEBIBYTE).fill(1), new Uint8Array(MEBIBYTE)];
  return compare(
    { work: "copy_to_user of 1 MiB", baseline: "a Uint8Array copy", target: 4 },
    () => repeat(200, () => copy_to_user(pointer, source, MEBIBYTE)),
    () => repeat(200, () => to.set(from)),
  );
}

function pairRow(): Row {
  // Keeping each array stops the compiler from leaving its allocation out.
  const kept: unknown[] = [null];
  return compare(
    { work: "kmalloc and kfree of 64 bytes", baseline: "new Uint8Array(64)", target: 5 },
    () => repeat(300_000, () => kfree(kmalloc(64, GFP_KERNEL))),
    () =>
      repeat(300_000, () => {
        kept[0] = new Uint8Array(64);
      }),
  );
}

function allocateMany(count: number): number {
  return bootKernel().enter(() => {
    const live: unknown[] = [];
    const milliseconds = repeat(count, () => live.push(kmalloc(64, GFP_KERNEL)));
    if (live.includes(null)) throw new Error("out of memory");
    return milliseconds;
  });
}

const MANY = "1,000,000 live objects of 64 bytes";

function footprintRow(): Row {
  allocateMany(1_000_000);
  const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
  const detail = `${megabytes.toFixed(0)} MB at the peak, for the whole process`;
  return { work: MANY, baseline: "500 MB", ratio: megabytes / 500, target: 1, detail };
}

function scalingRow(): Row {
  return tenfold({ work: MANY, baseline: "100,000 of them" }, 100_000, allocateMany, 3);
}

export default function rows(): Row[] {
  // First, so that the peak is not that of another row.
  const footprint = footprintRow();
  return [...bootKernel().enter(() => [copyRow(), pairRow()]), footprint, scalingRow()];
}
