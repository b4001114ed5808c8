// Terminals, as far as a module that wants to use one can see. Modules cannot add tty drivers.

import type { CString } from "../../data/cstring.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import { charp, ptr } from "../../data/reference.ts";
import { char, int } from "../../data/scalar.ts";
import { array } from "../../data/struct.ts";
import { MKDEV } from "../../fs/device-numbers.ts";
import { requireInstance } from "../../objects/arguments.ts";
import { warn } from "../../printk/bug.ts";
import { currentTaskStruct } from "../../process/task-struct.ts";

/** What a terminal's driver does. None of it sleeps. */
export interface tty_operations {
  /** Gives the bytes taken, which are fewer than `count` when there is no more room. */
  write(tty: Tty, text: CString, count: number): number;
  write_room(tty: Tty): number;
  /** Gives -ENOIOCTLCMD for a number that the driver does not know. */
  ioctl(tty: Tty, cmd: number, arg: number): number;
}
export const tty_operations = kernelStruct<tty_operations>(
  "struct tty_operations",
  272,
  {
    ...pointerMembers("write", "write_room", "ioctl"),
  },
  { values: "objects" },
);

/** The driver of one kind of terminal. */
export interface tty_driver {
  /** Null for the virtual consoles' driver. */
  readonly driver_name: string | null;
  readonly name: string;
  /** The number of its first terminal. */
  readonly major: number;
  readonly minor_start: number;
  readonly ops: tty_operations;
}
export const tty_driver = kernelStruct<tty_driver>(
  "struct tty_driver",
  184,
  {
    driver_name: charp,
    name: charp,
    major: int,
    minor_start: int,
    ops: ptr(tty_operations),
  },
  { values: "objects" },
);

export class Tty {
  /** `references` are those that modules hold. */
  readonly $state = { references: 0 };

  constructor(
    readonly driver: tty_driver,
    readonly name: string,
    readonly index: number,
  ) {}

  get ops(): tty_operations {
    return this.driver.ops;
  }
}

/** A terminal. Write to it with `tty.driver.ops.write(tty, text, length)`. */
export const tty_struct = kernelStruct<Tty>(
  "struct tty_struct",
  680,
  {
    index: int,
    driver: ptr(tty_driver),
    ops: ptr(tty_operations),
    name: array(char, 64),
  },
  { values: "objects" },
);
export type tty_struct = Tty;

export function requireTty(tty: unknown): Tty {
  return requireInstance(Tty, tty, "struct tty_struct");
}

/** Takes a reference to a terminal, and gives it back. Null is fine. */
export function tty_kref_get<Terminal extends tty_struct | null>(tty: Terminal): Terminal {
  if (tty) requireTty(tty).$state.references++;
  return tty;
}

/** Drops a reference that `get_current_tty` or `tty_kref_get` took. Null is fine. */
export function tty_kref_put(tty: tty_struct | null): void {
  if (!tty) return;
  if (requireTty(tty).$state.references > 0) tty.$state.references--;
  else warn(`tty_kref_put() dropped a reference to ${tty.name} that nobody had taken`);
}

/** The calling process's terminal, with a reference. Null in a kernel thread or an interrupt. */
export function get_current_tty(): tty_struct | null {
  return tty_kref_get(currentTaskStruct().signal.tty);
}

/** A terminal's name, such as "tty1". */
export function tty_name(tty: tty_struct | null): string {
  return tty ? requireTty(tty).name : "NULL tty";
}

/** How many bytes a write to a terminal would take now. */
export function tty_write_room(tty: tty_struct): number {
  return requireTty(tty).ops.write_room(tty);
}

/** A terminal's device number. */
export function tty_devnum(tty: tty_struct): number {
  const { driver, index } = requireTty(tty);
  return MKDEV(driver.major, driver.minor_start + index);
}
