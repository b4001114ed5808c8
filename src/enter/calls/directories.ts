// Listing an emulated directory, and making one the working directory.
import { lstatSync } from "node:fs";
import { EINVAL, ENOENT, ENOTDIR, ERANGE } from "../../kernel/core/errno.ts";
import { S_IFDIR, SEEK_CUR, SEEK_SET } from "../../kernel/fs/flags.ts";
import type { NodeStatus } from "../../user/programs/queries.ts";
import { type EmulatedPath, isDirectory, resolve } from "../paths.ts";
import type { OpenFile } from "../process.ts";
import { realEntriesOf } from "../real-files.ts";
import type { Answer, Handlers, SystemCall } from "../system-call.ts";
import { fail } from "../tracing/memory.ts";
import { existing, locate, passOn, plain } from "./path-call.ts";

/** Where the name starts in a `struct linux_dirent64`, and in the older `struct linux_dirent`. */
const NAME_OFFSETS = { getdents64: 19, getdents: 18 };

function entry(name: string, number: number, mode: number): [string, NodeStatus] {
  return [name, { number, mode, size: 0, device: 0, user: 0, group: 0 }];
}

async function entriesOf({ link, path }: OpenFile): Promise<[string, NodeStatus][]> {
  const own = (await link.query({ about: "listing", path })) ?? fail(ENOENT);
  const real = realEntriesOf(path).map((name) => {
    const { ino, mode } = lstatSync(`${path}/${name}`);
    return entry(name, ino, mode);
  });
  return [...new Map([entry(".", 1, S_IFDIR), entry("..", 1, S_IFDIR), ...own, ...real])];
}

async function list(call: SystemCall, file: OpenFile, nameOffset: number): Promise<Answer> {
  if (file.kind !== "place") return -ENOTDIR;
  file.listing ??= { entries: await entriesOf(file), position: 0 };
  const { listing } = file;
  const records: Buffer[] = [];
  let room = call.int(2) >>> 0;
  for (const [name, { number, mode }] of listing.entries.slice(listing.position)) {
    const record = Buffer.alloc((20 + Buffer.byteLength(name) + 7) & ~7);
    if (record.length > room) break;
    record.writeBigUInt64LE(BigInt(number), 0);
    record.writeUInt32LE(listing.position + records.length + 1, 8);
    record.writeUInt16LE(record.length, 16);
    record[nameOffset === NAME_OFFSETS.getdents64 ? 18 : record.length - 1] = mode >> 12;
    record.write(name, nameOffset);
    records.push(record);
    room -= record.length;
  }
  if (records.length === 0) return listing.position < listing.entries.length ? -EINVAL : 0;
  const bytes = Buffer.concat(records);
  call.memory.write(call.size(1), bytes);
  listing.position += records.length;
  return bytes.length;
}

/** A position is an index into the listing, and going back to the start gets a fresh one. */
export function seekDirectory(file: OpenFile, offset: number, whence: number): number {
  const position = offset + (whence === SEEK_CUR ? (file.listing?.position ?? 0) : 0);
  if (position < 0 || (whence !== SEEK_SET && whence !== SEEK_CUR)) return -EINVAL;
  file.listing = position === 0 ? undefined : file.listing && { ...file.listing, position };
  return position;
}

function enter(call: SystemCall, found: EmulatedPath): Answer {
  if (!isDirectory(existing(found))) return -ENOTDIR;
  call.thread.directory.path = found.path;
  return 0;
}

/** After a change to a real directory, there is no emulated one any more. */
async function leave(call: SystemCall, answer: Answer): Promise<Answer> {
  const { directory } = call.thread;
  if (directory.path === undefined) return answer;
  const result = answer ?? (await call.pass());
  if (result === 0) directory.path = undefined;
  return result;
}

function listing(name: keyof typeof NAME_OFFSETS) {
  return (call: SystemCall): Answer | Promise<Answer> => {
    const file = call.file(0);
    return file && list(call, file, NAME_OFFSETS[name]);
  };
}

export const directoryCalls: Handlers = {
  getdents: listing("getdents"),
  getdents64: listing("getdents64"),

  async chdir(call) {
    const found = await locate(call, plain(0));
    if (found.kind === "emulated") return enter(call, found);
    return leave(call, await passOn(call, [plain(0), found]));
  },

  async fchdir(call) {
    const found = await resolve(call, call.int(0), "", true);
    return found.kind === "emulated" ? enter(call, found) : leave(call, undefined);
  },

  getcwd(call) {
    const { path } = call.thread.directory;
    if (path === undefined) return undefined;
    const bytes = Buffer.from(`${path}\0`);
    if (bytes.length > call.size(1)) return -ERANGE;
    call.memory.write(call.size(0), bytes);
    return bytes.length;
  },
};
