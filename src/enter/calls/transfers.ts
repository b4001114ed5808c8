// Reading, writing, seeking and ioctl on an emulated file.
import { EBADF, EFAULT, EINVAL, EISDIR, ENODEV, ENOTTY, EXDEV } from "../../kernel/core/errno.ts";
import { faultIn } from "../faults.ts";
import { GATHERED, type Piece } from "../gathering.ts";
import type { OpenFile } from "../process.ts";
import type { Answer, Handler, Handlers, SystemCall } from "../system-call.ts";
import { fail } from "../tracing/memory.ts";
import type { Argument } from "../tracing/puppet.ts";
import { seekDirectory } from "./directories.ts";

/** The most that the host takes in one call. A longer write is cut short, as a pipe's may be. */
const MAX_READ = 16 * 1024 * 1024;
const MAX_WRITE = 8 * 1024 * 1024;
const MAX_VECTORS = 1024;
const FIONCLEX = 0x5450;
const FIOCLEX = 0x5451;
const FIOASYNC = 0x5452;

type Direction = "read" | "write";

/** A handler for a call whose first argument is an emulated file. The real kernel has any other. */
function onFile(
  handle: (
    call: SystemCall,
    file: OpenFile,
    named: { file: number; fd: number },
  ) => Answer | Promise<Answer>,
): Handler {
  return (call) => {
    const file = call.file(0);
    return file && handle(call, file, { file: file.id, fd: call.int(0) });
  };
}

async function transferOne(
  call: SystemCall,
  file: OpenFile,
  direction: Direction,
  [address, wanted]: Piece,
  position?: bigint,
): Promise<Argument> {
  if (address + wanted > 2 ** 47) return -EFAULT;
  const count = Math.min(wanted, direction === "read" ? MAX_READ : MAX_WRITE);
  await faultIn(call, address, count, direction === "read");
  const common = { file: file.id, fd: call.int(0), address, count, offset: position?.toString() };
  if (direction === "read")
    return call.ask(file.link, { op: "read", ...common, room: call.memory.room(address, count) });
  const bytes = call.memory.readSome(address, count).toString("base64");
  return call.ask(file.link, { op: "write", ...common, bytes });
}

function vectorsOf(call: SystemCall): Piece[] {
  const count = call.int(2);
  if (count < 0 || count > MAX_VECTORS) fail(EINVAL);
  const bytes = call.memory.read(call.size(1), 16 * count);
  const word = (index: number): number => Number(bytes.readBigUInt64LE(8 * index));
  const pieces = Array.from(
    { length: count },
    (_, index): Piece => [word(2 * index), word(2 * index + 1)],
  );
  return pieces.some(([, size]) => size >= 2 ** 63) ? fail(EINVAL) : pieces;
}

/** The pieces as one buffer, which can be reached up to the first byte of theirs that cannot. */
async function transferGathered(
  call: SystemCall,
  file: OpenFile,
  direction: Direction,
  pieces: Piece[],
  position?: bigint,
): Promise<Argument> {
  if (pieces.some(([address, size]) => address + size > 2 ** 47)) return -EFAULT;
  const reading = direction === "read";
  const wanted = pieces.reduce((total, [, size]) => total + size, 0);
  const count = Math.min(wanted, reading ? MAX_READ : MAX_WRITE);
  const parts: Buffer[] = [];
  let room = 0;
  for (const [address, whole] of pieces) {
    const size = Math.min(whole, count - room);
    await faultIn(call, address, size, reading);
    if (!reading) parts.push(call.memory.readSome(address, size));
    const reached = reading ? call.memory.room(address, size) : (parts.at(-1)?.length ?? 0);
    room += reached;
    if (reached < whole) break;
  }
  const offset = position?.toString();
  const common = { file: file.id, fd: call.int(0), address: GATHERED, count, offset };
  if (!reading) {
    const bytes = Buffer.concat(parts).toString("base64");
    return call.ask(file.link, { op: "write", ...common, bytes });
  }
  call.thread.pieces = pieces;
  try {
    return await call.ask(file.link, { op: "read", ...common, room });
  } finally {
    call.thread.pieces = [];
  }
}

/** A plain `read` or `write` gets a call for each piece, until one fails or comes up short. */
async function transferAll(
  call: SystemCall,
  file: OpenFile,
  direction: Direction,
  pieces: Piece[],
  position?: bigint,
): Promise<Answer> {
  let total = 0;
  for (const piece of pieces) {
    const at = position === undefined ? undefined : position + BigInt(total);
    const moved = Number(await transferOne(call, file, direction, piece, at));
    if (moved < 0) return total || moved;
    total += moved;
    if (moved !== piece[1]) break;
  }
  return total;
}

function transfer(
  direction: Direction,
  form: { vectors?: true; positioned?: "always" | "unless -1" } = {},
): Handler {
  return (call) => {
    const file = call.file(0);
    if (!file) {
      // The real kernel cannot ask the driver for a page of a mapping.
      if (form.vectors || call.thread.space.pages.size === 0) return undefined;
      return faultIn(call, call.size(1), call.size(2), direction === "read").then(() =>
        call.untouched ? undefined : call.pass(),
      );
    }
    if (file.kind === "place") return direction === "read" ? -EISDIR : -EBADF;
    const isOwn = !form.positioned || (form.positioned === "unless -1" && call.long(3) === -1n);
    const pieces = form.vectors
      ? vectorsOf(call).filter(([, size]) => size > 0)
      : [[call.size(1), call.size(2)] as Piece];
    const move = pieces.length > 1 && file.iterates?.[direction] ? transferGathered : transferAll;
    return move(call, file, direction, pieces, isOwn ? undefined : call.long(3));
  };
}

const ioctl = onFile(async (call, file, named) => {
  const request = call.int(1) >>> 0;
  if (request === FIOCLEX || request === FIONCLEX) return undefined;
  if (file.kind === "place") return -ENOTTY;
  if (request === FIOASYNC) file.async = { ...file.async, fd: named.fd };
  const argument = `${BigInt.asUintN(64, call.long(2))}`;
  return call.ask(file.link, { op: "ioctl", ...named, request, argument });
});

function synchronize(dataOnly: boolean): Handler {
  return onFile((call, file, named) =>
    file.kind === "place" ? 0 : call.ask(file.link, { op: "fsync", ...named, dataOnly }),
  );
}

/** A call that copies between two descriptors. Programs fall back on read and write. */
function copying(from: number, to: number, errno: (file: OpenFile) => number): Handler {
  return (call) => {
    const file = call.file(from) ?? call.file(to);
    return file && -errno(file);
  };
}

export const transferCalls: Handlers = {
  read: transfer("read"),
  write: transfer("write"),
  pread64: transfer("read", { positioned: "always" }),
  pwrite64: transfer("write", { positioned: "always" }),
  readv: transfer("read", { vectors: true }),
  writev: transfer("write", { vectors: true }),
  preadv: transfer("read", { vectors: true, positioned: "always" }),
  pwritev: transfer("write", { vectors: true, positioned: "always" }),
  preadv2: transfer("read", { vectors: true, positioned: "unless -1" }),
  pwritev2: transfer("write", { vectors: true, positioned: "unless -1" }),
  ioctl,
  fsync: synchronize(false),
  fdatasync: synchronize(true),
  fadvise64: onFile(() => 0),
  fallocate: onFile(() => -ENODEV),
  sendfile: copying(1, 0, () => EINVAL),
  splice: copying(0, 2, () => EINVAL),
  copy_file_range: copying(0, 2, ({ path }) => (path.startsWith("/dev/") ? EINVAL : EXDEV)),

  lseek: onFile((call, file, named) =>
    file.kind === "place"
      ? seekDirectory(file, Number(call.long(1)), call.int(2))
      : call.ask(file.link, {
          op: "seek",
          ...named,
          offset: `${call.long(1)}`,
          whence: call.int(2),
        }),
  ),

  ftruncate: onFile((call, file) =>
    file.kind === "place"
      ? -EINVAL
      : call.ask(file.link, { op: "change", of: file.id, size: clampedSize(call, 1) }),
  ),
};

/** A file's size among the arguments, as a safe integer. */
export function clampedSize(call: SystemCall, index: number): number {
  return Math.max(-1, Math.min(Number(call.long(index)), Number.MAX_SAFE_INTEGER));
}
