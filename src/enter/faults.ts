// The pages of a mapping of an emulated file. One that the driver has supplied is a page of a file
// that the host shares. Any other is inaccessible, so that touching it runs the fault handler.
import { join } from "node:path";
import { FRAMES } from "../host/guest-protocol.ts";
import type { Pages } from "../user/programs/mapping-calls.ts";
import type { Link } from "./link.ts";
import { AT_FDCWD } from "./paths.ts";
import type { AddressSpace, Thread } from "./process.ts";
import { maskOf } from "./signals.ts";
import { Caller, type Surroundings } from "./system-call.ts";
import { architecture } from "./tracing/architecture.ts";
import { PAGE } from "./tracing/memory.ts";
import { Resume, SIGTRAP } from "./tracing/tracee.ts";

export const Protection = { none: 0, read: 1, write: 2 } as const;
export const SIGSEGV = 11;
const SIGBUS = 7;
const BUS_ADRERR = 2;
const [MAP_SHARED, MAP_PRIVATE, MAP_FIXED] = [1, 2, 0x10];
const O_RDWR_CLOEXEC = 0o2000002;

function pageOf(address: number): number {
  return address - (address % PAGE);
}

/** The addresses of the emulated pages in a range. */
export function pagesIn({ pages }: AddressSpace, address: number, length: number): number[] {
  if (length > pages.size * PAGE) {
    return [...pages.keys()].filter((page) => page + PAGE > address && page < address + length);
  }
  const found: number[] = [];
  for (let page = pageOf(address); page < address + length; page += PAGE)
    if (pages.has(page)) found.push(page);
  return found;
}

/** Maps the frames that the driver has supplied, in as few calls as they allow. */
export async function attach(caller: Caller, supplied: Pages): Promise<void> {
  const { pages, link } = caller.thread.space;
  const runs: {
    address: number;
    frame: number;
    count: number;
    protection: number;
    shared: boolean;
  }[] = [];
  for (const [address, frame] of supplied) {
    const page = pages.get(address);
    if (!page || page.present || frame === null) continue;
    const run = runs.at(-1);
    const continues =
      run && address === run.address + run.count * PAGE && frame === run.frame + run.count;
    if (continues && run.protection === page.protection) run.count++;
    else runs.push({ address, frame, count: 1, ...page });
  }
  if (runs.length === 0) return;
  const path = await caller.lend(Buffer.from(`${join((link as Link).folder, FRAMES)}\0`));
  const fd = await caller.run("openat", [AT_FDCWD, path, O_RDWR_CLOEXEC]);
  if (fd < 0) return;
  for (const { address, frame, count, protection, shared } of runs) {
    const flags = MAP_FIXED | (shared ? MAP_SHARED : MAP_PRIVATE);
    if (
      (await caller.run("mmap", [address, count * PAGE, protection, flags, fd, frame * PAGE])) < 0
    )
      break;
    for (let index = 0; index < count; index++)
      Object.assign(pages.get(address + index * PAGE) ?? {}, { present: true });
  }
  await caller.run("close", [fd]);
}

/** Asks the driver for a page. Gives 0, or the signal that the access earns. */
async function supply(caller: Caller, address: number, write: boolean): Promise<number> {
  const { thread, surroundings } = caller;
  const { space } = thread;
  const link = space.link as Link;
  const protection = space.pages.get(address)?.protection ?? Protection.none;
  if (protection === Protection.none || (write && !(protection & Protection.write))) return SIGSEGV;
  const done = await caller.complete(
    link,
    thread.send(link, { op: "fault", space: space.id, address, write }),
  );
  const signal = Number(caller.accept(done));
  if (signal !== 0) return signal < 0 ? SIGBUS : signal;
  const supplied = done.details as Pages;
  await attach(caller, supplied);
  if (supplied.some(([at, frame]) => at === address && frame === null)) {
    surroundings.warn(
      "a program touched a mapped page that is no RAM. kmod cannot share a device's registers, so it gets SIGBUS",
    );
  }
  return space.pages.get(address)?.present ? 0 : SIGBUS;
}

/** Brings in the pages of a call's buffer, as far as it can. */
export async function faultIn(
  caller: Caller,
  address: number,
  length: number,
  write: boolean,
): Promise<void> {
  const { space } = caller.thread;
  for (const page of pagesIn(space, address, length)) {
    if (!space.pages.get(page)?.present && (await supply(caller, page, write)) !== 0) return;
  }
}

function faultAddress(info: Buffer): number {
  return Number(info.readBigUInt64LE(16));
}

/**
 * ptrace does not say whether a fault was a store, so this tries the instruction on a page that can
 * only be read, and then undoes it. Another thread could see that page, so with any there is only
 * the mapping's protection to go by.
 */
async function isStore(caller: Caller, page: number): Promise<boolean> {
  const { thread } = caller;
  if (thread.space.users > 1)
    return Boolean((thread.space.pages.get(page)?.protection ?? 0) & Protection.write);
  const vectors = thread.registerSet(architecture.vectorSet);
  await caller.run("mprotect", [page, PAGE, Protection.read]);
  thread.setRegisters(caller.registers, -1);
  const { signal } = await caller.withoutSignals(maskOf(SIGSEGV, SIGBUS, SIGTRAP), () =>
    caller.proceed(Resume.step),
  );
  const stores = signal === SIGSEGV && pageOf(faultAddress(thread.signalInfo)) === page;
  thread.setRegisterSet(architecture.vectorSet, vectors);
  await caller.run("mprotect", [page, PAGE, Protection.none]);
  return stores;
}

/** Deals with a SIGSEGV, and gives the signal that the thread is to have, or 0. */
export async function serveFault(thread: Thread, surroundings: Surroundings): Promise<number> {
  const info = thread.signalInfo;
  const page = pageOf(faultAddress(info));
  const { verdict, space } = thread;
  const mapped = info.readInt32LE(8) > 0 ? space.pages.get(page) : undefined;
  thread.verdict = undefined;
  if (!mapped) return SIGSEGV;
  if (verdict?.page === page) {
    info.writeInt32LE(verdict.signal, 0);
    if (verdict.signal === SIGBUS) info.writeInt32LE(BUS_ADRERR, 8);
    thread.signalInfo = info;
    return verdict.signal;
  }
  // A signal can be given only from a stop for one, so a verdict waits for the fault to come again.
  // If the page is there, another thread may have just brought it in.
  let signal = SIGSEGV;
  if (!mapped.present) {
    const caller = new Caller(thread, surroundings, space.instruction);
    signal = await supply(caller, page, await isStore(caller, page));
    thread.setRegisters(caller.registers, -1);
    caller.putAway();
  }
  if (signal !== 0) thread.verdict = { page, signal };
  return 0;
}
