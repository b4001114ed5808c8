// Opening, duplicating and closing descriptors, and fcntl.

import {
  EEXIST,
  EINVAL,
  EIO,
  EISDIR,
  ELOOP,
  ENOENT,
  ENOTDIR,
  EOPNOTSUPP,
} from "../../kernel/core/errno.ts";
import { FASYNC, O_ACCMODE, O_CREAT, O_EXCL, O_TRUNC, O_WRONLY } from "../../kernel/fs/flags.ts";
import type { OpenDetails } from "../../user/programs/file-calls.ts";
import { type EmulatedPath, isDirectory } from "../paths.ts";
import type { OpenFile } from "../process.ts";
import type { Answer, Handlers, SystemCall } from "../system-call.ts";
import { architecture } from "../tracing/architecture.ts";
import { words } from "../tracing/libc.ts";
import { fail } from "../tracing/memory.ts";
import {
  AT_SYMLINK_NOFOLLOW,
  at,
  onPath,
  type PathArgument,
  plain,
  withoutUmask,
} from "./path-call.ts";

const O_CLOEXEC = 0o2000000;
const O_PATH = 0o10000000;
const O_TMPFILE = 0o20000000;
const { directory: O_DIRECTORY, noFollow: O_NOFOLLOW } = architecture.open;
const CLOSE_RANGE_CLOEXEC = 4;

const F = {
  dup: 0,
  getFlags: 3,
  setFlags: 4,
  setOwner: 8,
  getOwner: 9,
  setSignal: 10,
  getSignal: 11,
  setOwnerEx: 15,
  getOwnerEx: 16,
  dupCloexec: 1030,
} as const;
const F_OWNER_PID = 1;
const F_OWNER_PGRP = 2;

/** Has the emulated kernel close a descriptor, and gives the result. */
async function release(call: SystemCall, fd: number): Promise<Answer> {
  const closing = call.thread.letGo(fd);
  return closing?.[0].alive ? call.ask(...closing) : 0;
}

/** An epoll instance is the placeholder: making one needs no memory, and reading one fails. */
async function install(call: SystemCall, file: OpenFile, flags: number): Promise<Answer> {
  // It is in the table under no real number at first, so that it is closed if the thread is killed.
  const provisional = -call.thread.id;
  call.thread.descriptors.put(provisional, file);
  const fd = await call.run("epoll_create1", [flags & O_CLOEXEC]);
  if (fd >= 0) call.thread.descriptors.put(fd, file);
  await release(call, provisional);
  return fd;
}

async function openEmulated(
  call: SystemCall,
  found: EmulatedPath,
  flags: number,
  mode: number,
): Promise<Answer> {
  const { link, path, node } = found;
  if (flags & O_TMPFILE) fail(EOPNOTSUPP);
  if (!node && !(flags & O_CREAT)) fail(ENOENT);
  if (node && flags & O_CREAT && flags & O_EXCL) fail(EEXIST);
  if (node?.target !== undefined && !(flags & O_PATH)) fail(ELOOP);
  if (node && flags & O_DIRECTORY && !isDirectory(node)) fail(ENOTDIR);
  if (node && (flags & O_PATH || isDirectory(node))) {
    if (!(flags & O_PATH) && flags & (O_ACCMODE | O_CREAT)) fail(EISDIR);
    return install(call, { kind: "place", link, id: 0, path, descriptors: 0 }, flags);
  }
  const create = node ? undefined : withoutUmask(call, mode);
  const request = { op: "open", path, flags: flags & ~(O_CLOEXEC | O_NOFOLLOW), create } as const;
  const pending = call.thread.send(link, request);
  const file = (id: number): OpenFile => {
    const details = pending.result?.details as OpenDetails | undefined;
    return { kind: "file", link, id, path, ...details, descriptors: 0 };
  };
  call.thread.opening = pending.done.then(({ result }) =>
    Number(result) > 0 ? file(Number(result)) : undefined,
  );
  const id = Number(call.accept(await call.complete(link, pending)));
  call.thread.opening = undefined;
  return id < 0 ? id : install(call, file(id), flags);
}

function open(
  call: SystemCall,
  argument: PathArgument,
  flags: number,
  mode: number,
): Promise<Answer> {
  const stays = flags & O_NOFOLLOW || (flags & O_CREAT && flags & O_EXCL);
  const harm = flags & (O_ACCMODE | O_TRUNC | O_CREAT) && !(flags & O_PATH) ? "write" : undefined;
  return onPath(call, argument, { flags: stays ? AT_SYMLINK_NOFOLLOW : 0, harm }, (found) =>
    openEmulated(call, found, flags, mode),
  );
}

/** dup and its kin. `replaced` is the descriptor that the call may close. */
function duplicate(call: SystemCall, replaced?: number): Answer | Promise<Answer> {
  const { descriptors } = call.thread;
  const file = descriptors.get(call.int(0));
  if (replaced === call.int(0) || !(file || descriptors.has(replaced ?? -1))) return undefined;
  return call.pass().then(async (fd) => {
    if (fd < 0) return fd;
    const closing = call.thread.letGo(fd);
    if (file) descriptors.put(fd, file);
    if (closing?.[0].alive) await call.ask(...closing);
    return fd;
  });
}

async function close(call: SystemCall): Promise<Answer> {
  // Its number is not free until the real close, so no other thread can have taken it meanwhile.
  const result = await release(call, call.int(0));
  await call.pass();
  return result;
}

async function closeRange(call: SystemCall): Promise<Answer> {
  const [first, last] = [call.int(0) >>> 0, call.int(1) >>> 0];
  for (const fd of [...call.thread.descriptors.keys()]) {
    if (fd >= first && fd <= last) await release(call, fd);
  }
  return call.pass();
}

async function flagsOf({ kind, link, id }: OpenFile): Promise<number> {
  if (kind === "place") return O_DIRECTORY;
  return (await link.query({ about: "file", file: id }))?.flags ?? -EIO;
}

function fcntl(call: SystemCall): Answer | Promise<Answer> {
  const [fd, command, value] = [call.int(0), call.int(1), call.int(2)];
  if (command === F.dup || command === F.dupCloexec) return duplicate(call);
  const file = call.file(0);
  if (!file) return undefined;
  file.async ??= {};
  const { async } = file;
  const owner = async.owner ?? 0;
  switch (command) {
    case F.getFlags:
      return flagsOf(file);
    case F.setFlags:
      if (value & FASYNC) async.fd = fd;
      return file.kind === "file"
        ? call.ask(file.link, { op: "setFlags", file: file.id, fd, flags: value })
        : 0;
    case F.setOwner:
      async.owner = value;
      return 0;
    case F.setOwnerEx: {
      const given = call.memory.read(call.size(2), 8);
      async.owner = given.readInt32LE(4) * (given.readInt32LE(0) === F_OWNER_PGRP ? -1 : 1);
      return 0;
    }
    case F.getOwner:
      return owner;
    case F.getOwnerEx: {
      const type = owner < 0 ? F_OWNER_PGRP : F_OWNER_PID;
      call.memory.write(call.size(2), words([(BigInt(Math.abs(owner)) << 32n) | BigInt(type)]));
      return 0;
    }
    case F.setSignal:
      if (value < 0 || value > 64) return -EINVAL;
      async.signal = value;
      return 0;
    case F.getSignal:
      return async.signal ?? 0;
    default:
      return undefined;
  }
}

export const descriptorCalls: Handlers = {
  open: (call) => open(call, plain(0), call.int(1), call.int(2)),
  creat: (call) => open(call, plain(0), O_CREAT | O_WRONLY | O_TRUNC, call.int(1)),
  openat: (call) => open(call, at(1), call.int(2), call.int(3)),
  close: (call) => (call.thread.descriptors.has(call.int(0)) ? close(call) : undefined),
  close_range: (call) =>
    call.thread.descriptors.size === 0 || call.int(2) & CLOSE_RANGE_CLOEXEC
      ? undefined
      : closeRange(call),
  dup: (call) => duplicate(call),
  dup2: (call) => duplicate(call, call.int(1)),
  dup3: (call) => duplicate(call, call.int(1)),
  fcntl,
};
