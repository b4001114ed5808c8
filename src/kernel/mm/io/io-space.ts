// The two address spaces that devices live in, memory and ports: the hardware that answers there,
// and the ranges that drivers have claimed.

import { perKernel } from "../../core/context.ts";
import { EBUSY } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { LOGLEVEL_WARNING, logLine } from "../../core/log.ts";
import { call, runWithoutSwitching } from "../../core/symbol.ts";
import { acquire, release } from "../../data/accesses.ts";
import { describeValue } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { big, type Integer, uintArgument } from "../../data/integer.ts";
import { u32, ulong } from "../../data/scalar.ts";
import { PAGE_SIZE, type Size, sizeArgument } from "../../data/sizes.ts";
import { type Registration, register } from "../../objects/registration.ts";
import { memory } from "../physical.ts";

/** A range of addresses that a driver has claimed. `end` is the last of them. */
export interface resource {
  readonly start: number;
  readonly end: number;
  readonly name: string;
}

/**
 * Simulated hardware: what its registers do. `width` is 1, 2 or 4 bytes. As hardware does, each
 * function runs at once and undisturbed, so it cannot sleep.
 */
export interface register_block {
  name: string;
  /** The physical address, or the port, of the first register. */
  start: number;
  size: number;
  read(offset: number, width: number): number;
  write(offset: number, value: number, width: number): void;
}

type Range = Pick<resource, "start" | "end">;
type Held = resource & { readonly registration?: Registration };

function overlaps(range: resource, start: number, end: number): boolean {
  return range.start <= end && start <= range.end;
}

export class IoSpace {
  readonly claims: Held[];
  /** The ranges that devices say they occupy. A driver may still claim what is in one. */
  readonly windows = new Set<resource>();
  private readonly devices = new Map<register_block, Held>();

  constructor(readonly ram?: resource) {
    this.claims = ram ? [ram] : [];
  }

  isRam(start: number, end: number): boolean {
    return this.ram !== undefined && overlaps(this.ram, start, end);
  }

  plug(device: register_block, undo: string): number {
    if (typeof device?.read !== "function" || typeof device.write !== "function") {
      badArgument(
        `expected a register block with read and write, but got ${describeValue(device)}`,
      );
    }
    const start = sizeArgument(device.start);
    const end = start + sizeArgument(device.size) - 1;
    const { name } = device;
    const rival = [this.ram, ...this.devices.values()].find(
      (held) => held && overlaps(held, start, end),
    );
    if (rival) {
      const problem = `its registers overlap ${rival.name} ${describeRange(rival)}`;
      logLine(LOGLEVEL_WARNING, `${name}: ${problem}`);
    }
    if (rival || shouldFail("registration")) return -EBUSY;
    const revoke = (): void => void this.devices.delete(device);
    const registration = register({ what: `register block "${name}"`, undo, revoke });
    this.devices.set(device, { start, end, name, registration });
    return 0;
  }

  unplug(device: register_block): void {
    const held = this.devices.get(device) ?? badArgument("this register block is not registered");
    held.registration?.revoke();
  }

  claim(first: Size, size: Size, owner: CString, undo: string): resource | null {
    const start = sizeArgument(first);
    const end = start + sizeArgument(size) - 1;
    const name = stringOf(owner);
    const taken = this.claims.some((claim) => overlaps(claim, start, end));
    if (end < start || taken || shouldFail("registration")) return null;
    const revoke = (): void => void this.claims.splice(this.claims.indexOf(claim), 1);
    const what = `region "${name}" ${describeRange({ start, end })}`;
    const claim: Held = { start, end, name, registration: register({ what, undo, revoke }) };
    this.claims.push(claim);
    return claim;
  }

  unclaim(first: Size, size: Size): void {
    const start = sizeArgument(first);
    const end = start + sizeArgument(size) - 1;
    const held = this.claims.find((claim) => claim.start === start && claim.end === end);
    if (held?.registration) held.registration.revoke();
    else logLine(LOGLEVEL_WARNING, `Trying to free nonexistent resource <${pa(start)}-${pa(end)}>`);
  }

  /** Where no device answers, a read gives all ones. */
  read(address: number, width: number): number {
    const value = this.access(address, (device, offset) => {
      const answer = runWithoutSwitching(call(device.read.bind(device), offset, width));
      if (typeof answer === "number") return answer;
      badArgument(`the read of "${device.name}" gave ${describeValue(answer)}, not a number`);
    });
    return lowBytes(value ?? -1, width);
  }

  write(address: number, value: number, width: number): void {
    this.access(address, (device, offset) =>
      runWithoutSwitching(call(device.write.bind(device), offset, lowBytes(value, width), width)),
    );
  }

  private access<Result>(
    address: number,
    work: (device: register_block, offset: number) => Result,
  ): Result | undefined {
    for (const [device, range] of this.devices) {
      if (!overlaps(range, address, address)) continue;
      // The bus puts a device's accesses in order, so its own state never races.
      acquire(device);
      const result = work(device, address - range.start);
      release(device);
      return result;
    }
    return undefined;
  }
}

function lowBytes(value: number, width: number): number {
  return (uintArgument(value) >>> 0) % 2 ** (8 * width);
}

/** A physical address, as `%pa` prints it. */
export function pa(address: number): string {
  return `0x${address.toString(16).padStart(16, "0")}`;
}

export function describeRange({ start, end }: Range): string {
  return `[0x${start.toString(16)}-0x${end.toString(16)}]`;
}

export const memorySpace = perKernel(() => {
  const { firstPfn, totalPages } = memory().buddy;
  const start = firstPfn * PAGE_SIZE;
  return new IoSpace({ start, end: start + totalPages * PAGE_SIZE - 1, name: "System RAM" });
});
export const portSpace = perKernel(() => new IoSpace());

/**
 * Plugs simulated hardware in at a physical address above RAM, such as 0xfe000000, for a driver to
 * `ioremap`. It returns 0, or -EBUSY if something is there. Not in Linux.
 */
export function register_mmio_block(device: register_block): number {
  return memorySpace().plug(device, "unregister_mmio_block");
}

/** Unplugs simulated hardware. Its addresses then read as all ones. Not in Linux. */
export function unregister_mmio_block(device: register_block): void {
  memorySpace().unplug(device);
}

/** As `register_mmio_block`, for hardware that `inb` and `outb` reach. Not in Linux. */
export function register_port_block(device: register_block): number {
  return portSpace().plug(device, "unregister_port_block");
}

/** Unplugs simulated hardware from its ports. Not in Linux. */
export function unregister_port_block(device: register_block): void {
  portSpace().unplug(device);
}

/** Claims physical addresses, as /proc/iomem then shows. It gives null if any of them is taken. */
export function request_mem_region(start: Size, size: Size, name: CString): resource | null {
  return memorySpace().claim(start, size, name, "release_mem_region");
}

/** Gives up what `request_mem_region` claimed, with the same start and size. */
export function release_mem_region(start: Size, size: Size): void {
  memorySpace().unclaim(start, size);
}

/** Claims I/O ports, as /proc/ioports then shows. It gives null if any of them is taken. */
export function request_region(start: Size, size: Size, name: CString): resource | null {
  return portSpace().claim(start, size, name, "release_region");
}

/** Gives up what `request_region` claimed, with the same start and size. */
export function release_region(start: Size, size: Size): void {
  portSpace().unclaim(start, size);
}

/** How many addresses a resource covers. */
export function resource_size(range: Pick<resource, "start" | "end">): number {
  return ulong.wrap(big(range.end) - big(range.start) + 1n);
}

/** What is to be written to a register. */
export function registerValue(value: Integer): number {
  if (typeof value === "object") badArgument("the value comes first, and the address after it");
  return u32.wrap(value);
}
