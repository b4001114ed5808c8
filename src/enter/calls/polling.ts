// poll and select. The two kernels each wait for their own files, and the first to have something
// ends the other's wait.
import { EBADF, EINVAL } from "../../kernel/core/errno.ts";
import type { Call } from "../../user/programs/events.ts";
import type { Link } from "../link.ts";
import {
  type Answer,
  type Handler,
  type Handlers,
  SCRATCH_SIZE,
  type SystemCall,
} from "../system-call.ts";
import { words } from "../tracing/libc.ts";
import { fail } from "../tracing/memory.ts";
import type { CallName } from "../tracing/numbers.ts";
import type { Argument } from "../tracing/puppet.ts";

const [POLLIN, POLLPRI, POLLOUT, POLLERR, POLLHUP, POLLNVAL] = [1, 2, 4, 8, 0x10, 0x20];
/** The events that put a descriptor in each of select's sets: read, write and exception. */
const SETS = [0xc0 | POLLIN | POLLHUP | POLLERR, 0x300 | POLLOUT | POLLERR, POLLPRI];
const TIMEOUT_SIZE = 16;
const SIGINT = 2;

interface Watch {
  readonly fd: number;
  readonly events: number;
}

/**
 * Has the emulated kernel wait, and the real one meanwhile. `real` makes that one's call, which is
 * to wait only if it is told so. Gives the details of the one, if it had any, and the other's result.
 */
export async function waitInBoth(
  call: SystemCall,
  link: Link,
  request: Call & { wait: boolean },
  real: (wait: boolean) => Promise<[CallName, Argument[]] | undefined>,
): Promise<[details: unknown, result: number]> {
  const pending = call.thread.send(link, request);
  await (request.wait ? pending.heard : call.complete(link, pending));
  const waits = !pending.result;
  const realCall = await real(waits);
  const result = !realCall
    ? 0
    : await (waits ? call.runUntil(pending.done, ...realCall) : call.run(...realCall));
  if (!pending.result)
    link.tell({ kind: "interrupt", thread: call.thread.id, signal: SIGINT, fatal: false });
  const wasCutShort = !pending.result;
  const done = await pending.done;
  const error = call.accept(done);
  return error < 0 && !wasCutShort ? fail(-Number(error)) : [done.details, result];
}

function timespec(milliseconds: number): Buffer {
  return words([Math.floor(milliseconds / 1000), Math.round((milliseconds % 1000) * 1e6) % 1e9]);
}

/** Gives the events of each descriptor, or a negative errno. `mask` points to a signal mask. */
async function waitFor(
  call: SystemCall,
  watches: Watch[],
  milliseconds: number,
  mask = 0,
): Promise<number[] | number> {
  const fileOf = ({ fd }: Watch) => call.thread.descriptors.get(fd);
  const ours = watches.filter((watch) => fileOf(watch)?.kind === "file");
  const link = (ours.map(fileOf).find((file) => !file?.link.alive) ?? fileOf(ours[0] as Watch))
    ?.link as Link;
  const files = ours.map((watch): [number, number] => [fileOf(watch)?.id as number, watch.events]);
  const list = Buffer.alloc(8 * watches.length);
  if (list.length > SCRATCH_SIZE - TIMEOUT_SIZE) fail(EINVAL);
  for (const [index, watch] of watches.entries()) {
    list.writeInt32LE(ours.includes(watch) ? -1 : watch.fd, 8 * index);
    list.writeUInt16LE(watch.events, 8 * index + 4);
  }

  let address = 0;
  const [details, result] = await waitInBoth(
    call,
    link,
    { op: "poll", files, wait: milliseconds > 0 },
    async (wait) => {
      if (!wait && ours.length === watches.length) return undefined;
      const limit = wait ? milliseconds : 0;
      address = await call.lend(list, TIMEOUT_SIZE);
      return [
        "ppoll",
        [
          address,
          watches.length,
          limit === Infinity ? 0 : await call.lend(timespec(limit)),
          mask,
          8,
        ],
      ];
    },
  );
  const real = result > 0 ? call.memory.read(address, list.length) : list;
  const ready = watches.map((watch, index) =>
    ours.includes(watch)
      ? ((details as number[] | undefined)?.[ours.indexOf(watch)] ?? 0)
      : real.readUInt16LE(8 * index + 6),
  );
  return result < 0 && !ready.some(Boolean) ? result : ready;
}

/** A timeout at an address, in seconds and `units` of a second. It is left holding what remains. */
async function timed(
  call: SystemCall,
  address: number,
  units: number,
  wait: (milliseconds: number) => Promise<Answer>,
): Promise<Answer> {
  if (address === 0) return wait(Infinity);
  const given = call.memory.read(address, TIMEOUT_SIZE);
  const [seconds, fraction] = [Number(given.readBigInt64LE(0)), Number(given.readBigInt64LE(8))];
  if (seconds < 0 || fraction < 0) return undefined;
  const [limit, began] = [(seconds + fraction / units) * 1000, performance.now()];
  const answer = await wait(limit);
  const left = Math.max(0, limit - (performance.now() - began)) / 1000;
  if (answer !== undefined)
    call.memory.writeSome(address, words([Math.floor(left), Math.floor((left % 1) * units)]));
  return answer;
}

function involvesKernel({ thread }: SystemCall, watches: Watch[]): boolean {
  return watches.some(({ fd }) => thread.descriptors.get(fd)?.kind === "file");
}

async function poll(call: SystemCall, milliseconds: number, mask?: number): Promise<Answer> {
  const count = call.int(1);
  if (count <= 0 || count > SCRATCH_SIZE) return undefined;
  const list = call.memory.read(call.size(0), 8 * count);
  const watches = Array.from({ length: count }, (_, index) => ({
    fd: list.readInt32LE(8 * index),
    events: list.readUInt16LE(8 * index + 4),
  }));
  if (!involvesKernel(call, watches)) return undefined;
  const ready = await waitFor(call, watches, milliseconds, mask);
  if (typeof ready === "number") return ready;
  for (const [index, events] of ready.entries()) list.writeUInt16LE(events & 0xffff, 8 * index + 6);
  call.memory.write(call.size(0), list);
  return ready.filter(Boolean).length;
}

async function select(call: SystemCall, milliseconds: number, mask?: number): Promise<Answer> {
  const count = Math.min(Math.max(call.int(0), 0), 8 * SCRATCH_SIZE);
  const size = 8 * Math.ceil(count / 64);
  const sets = SETS.map((_, set) =>
    call.size(set + 1) ? call.memory.read(call.size(set + 1), size) : undefined,
  );
  const has = (set: number, fd: number): boolean =>
    Boolean((sets[set]?.[fd >> 3] ?? 0) & (1 << (fd & 7)));
  const watches = Array.from({ length: count }, (_, fd) => ({
    fd,
    events: SETS.reduce((events, wanted, set) => (has(set, fd) ? events | wanted : events), 0),
  })).filter(({ events }) => events !== 0);
  if (!involvesKernel(call, watches)) return undefined;
  const ready = await waitFor(call, watches, milliseconds, mask);
  if (typeof ready === "number") return ready;
  if (ready.some((events) => events & POLLNVAL)) return -EBADF;

  let total = 0;
  for (const [set, wanted] of SETS.entries()) {
    const bits = Buffer.alloc(size);
    const members = watches.filter(
      ({ fd }, index) => has(set, fd) && (ready[index] as number) & wanted,
    );
    for (const { fd } of members)
      bits.writeUInt8(bits.readUInt8(fd >> 3) | (1 << (fd & 7)), fd >> 3);
    if (sets[set]) call.memory.write(call.size(set + 1), bits);
    total += members.length;
  }
  return total;
}

/** Only a thread that has an emulated file open can be waiting for one. */
function ifAnyOpen(handler: Handler): Handler {
  return (call) => (call.thread.descriptors.size === 0 ? undefined : handler(call));
}

export const pollingCalls: Handlers = {
  poll: ifAnyOpen((call) => poll(call, call.int(2) < 0 ? Infinity : call.int(2))),
  ppoll: ifAnyOpen((call) =>
    timed(call, call.size(2), 1e9, (limit) => poll(call, limit, call.size(3))),
  ),
  select: ifAnyOpen((call) => timed(call, call.size(4), 1e6, (limit) => select(call, limit))),
  pselect6: ifAnyOpen((call) => {
    const mask = call.size(5) && Number(call.memory.read(call.size(5), 8).readBigUInt64LE());
    return timed(call, call.size(4), 1e9, (limit) => select(call, limit, mask));
  }),
};
