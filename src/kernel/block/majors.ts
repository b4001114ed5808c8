// Block majors. Reserving one only lists it in /proc/devices: a disk is found by its own number.

import { perKernel } from "../core/context.ts";
import { EBUSY, EINVAL, ENOMEM } from "../core/errno.ts";
import { shouldFail } from "../core/fault-injection.ts";
import { LOGLEVEL_ERR, LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import { type CString, stringOf } from "../data/cstring.ts";
import { uintArgument } from "../data/integer.ts";
import { blockMajors } from "../fs/device-numbers.ts";
import { requireInteger } from "../objects/arguments.ts";
import { type Registration, register } from "../objects/registration.ts";
import { warn } from "../printk/bug.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { BLOCK_EXT_MAJOR } from "./constants.ts";

const MAX_MAJOR = 511;
const LAST_DYNAMIC_MAJOR = 254;
const LONGEST_NAME = 15;

const registrations = perKernel(() => new Map<number, Registration>());

function freeMajor(): number {
  let major = LAST_DYNAMIC_MAJOR;
  while (blockMajors().has(major)) major--;
  return major;
}

/**
 * Reserves a major and gives 0, or with a major of 0 reserves a free one and gives that. It fails
 * with -EBUSY, -EINVAL or -ENOMEM. May sleep.
 */
export function register_blkdev(wanted: number, label: CString): number {
  might_sleep();
  const name = stringOf(label);
  const major = requireInteger(uintArgument(wanted), "the major") >>> 0 || freeMajor();
  if (major === 0) {
    logLine(LOGLEVEL_WARNING, `__register_blkdev: failed to get major for ${name}`);
    return -EBUSY;
  }
  if (major > MAX_MAJOR) {
    const problem = `major requested (${major}) is greater than the maximum (${MAX_MAJOR})`;
    logLine(LOGLEVEL_ERR, `__register_blkdev: ${problem} for ${name}`);
    return -EINVAL;
  }
  if (shouldFail("registration")) return -ENOMEM;
  if (major === BLOCK_EXT_MAJOR || blockMajors().has(major)) {
    logLine(LOGLEVEL_WARNING, `register_blkdev: cannot get major ${major} for ${name}`);
    return -EBUSY;
  }
  blockMajors().set(major, name.slice(0, LONGEST_NAME));
  const registration = register({
    what: `block major ${major} ("${name}")`,
    undo: "unregister_blkdev",
    revoke: () => blockMajors().delete(major),
  });
  registrations().set(major, registration);
  return wanted ? 0 : major;
}

/** Gives a major back. The name must be the one that it was reserved under. May sleep. */
export function unregister_blkdev(major: number, label: CString): void {
  might_sleep();
  const name = stringOf(label);
  if (blockMajors().get(major) === name) registrations().get(major)?.revoke();
  else warn(`block major ${major} is not registered as "${name}"`);
}
