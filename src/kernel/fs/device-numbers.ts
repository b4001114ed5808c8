// Device numbers, and who has reserved which.

import { perKernel } from "../core/context.ts";
import { EBUSY, EINVAL, ENOMEM } from "../core/errno.ts";
import { shouldFail } from "../core/fault-injection.ts";
import { LOGLEVEL_ERR, logLine } from "../core/log.ts";
import { requirePointer } from "../data/cast.ts";
import { type CString, stringOf } from "../data/cstring.ts";
import { uintArgument } from "../data/integer.ts";
import type { Pointer } from "../data/pointer.ts";
import type { ValuePointer } from "../data/scalar.ts";
import { type Registration, register } from "../objects/registration.ts";
import { sprintf } from "../printk/sprintf.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { builtin } from "./builtin.ts";
import type { Inode } from "./inode.ts";
import { textFile } from "./text-file.ts";

/** The bits of a device number that hold the minor. */
export const MINORBITS: number = 20;
/** The largest minor. */
export const MINORMASK: number = (1 << MINORBITS) - 1;
const MAX_MAJOR = 511;

/** Joins a major, which chooses the driver, and a minor, which the driver gives a meaning. */
export function MKDEV(major: number, minor: number): number {
  return ((uintArgument(major) << MINORBITS) | uintArgument(minor)) >>> 0;
}

/** The major of a device number. */
export function MAJOR(dev: number): number {
  return uintArgument(dev) >>> MINORBITS;
}

/** The minor of a device number. */
export function MINOR(dev: number): number {
  return uintArgument(dev) & MINORMASK;
}

/** The major of a device's node. */
export function imajor(inode: Inode): number {
  return MAJOR(inode.i_rdev);
}

/** The minor of a device's node. */
export function iminor(inode: Inode): number {
  return MINOR(inode.i_rdev);
}

/** Writes "MAJOR:MINOR" and a newline, as a `dev` file in sysfs has it. Gives the length. */
export function print_dev_t(buffer: Pointer, dev: number): number {
  return sprintf(buffer, "%u:%u\n", MAJOR(dev), MINOR(dev));
}

/** Writes "MAJOR:MINOR", and gives the buffer. */
export function format_dev_t<Buffer extends Pointer>(buffer: Buffer, dev: number): Buffer {
  sprintf(buffer, "%u:%u", MAJOR(dev), MINOR(dev));
  return buffer;
}

interface Region {
  readonly first: number;
  readonly count: number;
  readonly name: string;
  registration?: Registration;
}

/** The fixed numbers that Linux holds from boot. Here most have no driver, but none can be taken. */
/** The bytes of a name that /proc/devices keeps. */
const MAX_NAME = 63;

const OWN_REGIONS: [name: string, major: number, minor: number, count: number][] = [
  ["mem", 1, 0, 256],
  ["/dev/vc/0", 4, 0, 1],
  ["tty", 4, 1, 63],
  ["ttyS", 4, 64, 32],
  ["/dev/tty", 5, 0, 1],
  ["/dev/console", 5, 1, 1],
  ["/dev/ptmx", 5, 2, 1],
  ["vcs", 7, 0, 256],
  ["misc", 10, 0, MINORMASK + 1],
  ["input", 13, 0, 1024],
  ["ptm", 128, 0, MINORMASK + 1],
  ["pts", 136, 0, MINORMASK + 1],
];

const regions = perKernel(() => {
  const own = OWN_REGIONS.map(
    ([name, major, minor, count]): Region => ({ first: MKDEV(major, minor), count, name }),
  );
  return new Set(own);
});

/** Linux tries 254 down to 234, and then 511 down to 384. */
function freeMajor(): number | undefined {
  const taken = new Set([...regions()].map(({ first }) => MAJOR(first)));
  for (let major = 254; major >= 234; major--) if (!taken.has(major)) return major;
  for (let major = MAX_MAJOR; major >= 384; major--) if (!taken.has(major)) return major;
  return undefined;
}

function refuse(name: string, problem: string, error: number): number {
  logLine(LOGLEVEL_ERR, `CHRDEV "${name}" ${problem}`);
  return error;
}

/** Reserves minors of one major, or of a free one for major 0. Gives the major or an errno. */
export function reserveRegion(
  wanted: number,
  minor: number,
  count: number,
  label: CString,
  undo: string,
): number {
  might_sleep();
  const name = stringOf(label);
  if (wanted > MAX_MAJOR || wanted < 0) {
    const problem = `major requested (${wanted >>> 0}) is greater than the maximum (${MAX_MAJOR})`;
    return refuse(name, problem, -EINVAL);
  }
  if (minor + count > MINORMASK + 1 || count < 0) {
    const range = `(${minor}-${(minor + count - 1) >>> 0}) is out of range of maximum range (0-${MINORMASK})`;
    return refuse(name, `minor range requested ${range} for a single major`, -EINVAL);
  }
  if (shouldFail("registration")) return -ENOMEM;
  const major = wanted || freeMajor();
  if (!major) return refuse(name, "dynamic allocation region is full", -EBUSY);

  const region: Region = { first: MKDEV(major, minor), count, name: stringOf(label, MAX_NAME) };
  for (const other of regions()) {
    if (other.first < region.first + count && region.first < other.first + other.count)
      return -EBUSY;
  }
  regions().add(region);
  region.registration = register({
    what: `major ${major} ("${name}")`,
    undo,
    revoke: () => regions().delete(region),
  });
  return major;
}

/** A range may run on into the next majors: this gives its part in each. */
function* byMajor(first: number, count: number): Iterable<[first: number, count: number]> {
  for (let at = first; at < first + count; ) {
    const next = Math.min((MAJOR(at) + 1) * (MINORMASK + 1), first + count);
    yield [at, next - at];
    at = next;
  }
}

/** Reserves `count` device numbers from `first` on. Gives 0, -EBUSY or -EINVAL. May sleep. */
export function register_chrdev_region(first: number, count: number, name: CString): number {
  first = uintArgument(first);
  for (const [start, length] of byMajor(first, uintArgument(count))) {
    const major = reserveRegion(
      MAJOR(start),
      MINOR(start),
      length,
      name,
      "unregister_chrdev_region",
    );
    if (major >= 0) continue;
    unregister_chrdev_region(first, start - first);
    return major;
  }
  return 0;
}

/** Reserves `count` minors of a free major, and stores the first number in `dev`. May sleep. */
export function alloc_chrdev_region(
  dev: ValuePointer<number>,
  firstMinor: number,
  count: number,
  name: CString,
): number {
  firstMinor = uintArgument(firstMinor);
  requirePointer(dev);
  const major = reserveRegion(0, firstMinor, uintArgument(count), name, "unregister_chrdev_region");
  if (major < 0) return major;
  dev.value = MKDEV(major, firstMinor);
  return 0;
}

/** Gives back device numbers. As in Linux, nothing happens unless the range matches exactly. */
export function unregister_chrdev_region(first: number, count: number): void {
  for (const [start, length] of byMajor(uintArgument(first), uintArgument(count))) {
    for (const region of regions()) {
      if (region.first === start && region.count === length) region.registration?.revoke();
    }
  }
}

/** The block layer's majors and their names, for /proc/devices. */
export const blockMajors = perKernel(() => new Map<number, string>());

/** Makes /proc/devices. */
export function initProcDevices(): void {
  builtin("/proc/devices", () =>
    textFile(() => {
      const line = (major: number, name: string): string =>
        `${String(major).padStart(3)} ${name}\n`;
      const characters = [...regions()].sort((a, b) => a.first - b.first);
      const blocks = [...blockMajors()].sort(([a], [b]) => a - b);
      return [
        "Character devices:\n",
        ...characters.map(({ first, name }) => line(MAJOR(first), name)),
        "\nBlock devices:\n",
        ...blocks.map(([major, name]) => line(major, name)),
      ].join("");
    }),
  );
}
