// The calls that only look at a file: stat, access, readlink and their kin.

import { EACCES, EINVAL, EIO, ENODATA, EOPNOTSUPP } from "../../kernel/core/errno.ts";
import { S_IXUGO } from "../../kernel/fs/flags.ts";
import type { NodeStatus } from "../../user/programs/queries.ts";
import { bytesOf } from "../path-bytes.ts";
import { type EmulatedPath, isDirectory, resolve, targetFor } from "../paths.ts";
import type { OpenFile } from "../process.ts";
import type { Answer, Handler, Handlers, SystemCall } from "../system-call.ts";
import { architecture } from "../tracing/architecture.ts";
import { readLink, words } from "../tracing/libc.ts";
import { fail, PAGE } from "../tracing/memory.ts";
import {
  AT_EMPTY_PATH,
  AT_SYMLINK_NOFOLLOW,
  at,
  existing,
  locate,
  onPath,
  type PathArgument,
  passOn,
  plain,
} from "./path-call.ts";

const X_OK = 1;
const STATX_BASIC_STATS = 0x7ff;
const MINOR_BITS = 20;
/** Each filesystem, with its magic number. Its place here is its device number. */
const FILESYSTEMS = [
  ["/sys/kernel/debug", 0x64626720],
  ["/sys", 0x62656572],
  ["/proc", 0x9fa0],
  ["/dev", 0x01021994],
] as const;
/** Beyond the numbers that the real kernel gives its own virtual filesystems. */
const FIRST_MINOR = 0xf0000;
/** No node keeps times, so each has this one. */
const ENTERED = Math.floor(Date.now() / 1000);

interface Described {
  readonly path: string;
  readonly node: NodeStatus;
}
type Writer = (call: SystemCall, file: Described) => Answer;

function filesystemOf(path: string): number {
  return FILESYSTEMS.findIndex(([mount]) => `${path}/`.startsWith(`${mount}/`));
}

/** From the kernel's form of a device number to user space's. */
function encodeDevice(major: number, minor: number): number {
  return ((minor & 0xff) | (major << 8) | ((minor & ~0xff) << 12)) >>> 0;
}

function partsOf({ device }: NodeStatus): [major: number, minor: number] {
  return [device >>> MINOR_BITS, device & (2 ** MINOR_BITS - 1)];
}

function sizeOf({ path, node }: Described): number {
  return node.target !== undefined && path.startsWith("/dev/")
    ? Buffer.byteLength(node.target)
    : node.size;
}

function stat(index: number): Writer {
  return (call, file) => {
    const { path, node } = file;
    const layout = architecture.stat;
    const bytes = Buffer.alloc(layout.size);
    bytes.set(words([encodeDevice(0, FIRST_MINOR + filesystemOf(path)), node.number]));
    bytes.writeUInt32LE(node.mode, layout.mode);
    bytes.writeUInt32LE(isDirectory(node) ? 2 : 1, layout.links);
    bytes.writeUInt32LE(node.user >>> 0, layout.user);
    bytes.writeUInt32LE(node.group >>> 0, layout.user + 4);
    bytes.writeUInt32LE(encodeDevice(...partsOf(node)), layout.device);
    bytes.set(words([sizeOf(file), PAGE, 0, ENTERED, 0, ENTERED, 0, ENTERED]), 48);
    call.memory.write(call.size(index), bytes);
    return 0;
  };
}

const statx: Writer = (call, file) => {
  const { path, node } = file;
  const bytes = Buffer.alloc(256);
  const int32s = (values: number[]): Uint8Array => new Uint8Array(Uint32Array.from(values).buffer);
  bytes.set(
    int32s([
      STATX_BASIC_STATS,
      PAGE,
      0,
      0,
      isDirectory(node) ? 2 : 1,
      node.user,
      node.group,
      node.mode,
    ]),
  );
  bytes.set(words([node.number, sizeOf(file), 0, 0, ENTERED, 0, 0, 0, ENTERED, 0, ENTERED]), 32);
  bytes.set(int32s([...partsOf(node), 0, FIRST_MINOR + filesystemOf(path)]), 128);
  call.memory.write(call.size(4), bytes);
  return 0;
};

const statfs: Writer = (call, { path }) => {
  const magic = FILESYSTEMS[filesystemOf(path)]?.[1] ?? 0;
  call.memory.write(call.size(1), words([magic, PAGE, 0, 0, 0, 0, 0, 0, 255, PAGE, 0, 0, 0, 0, 0]));
  return 0;
};

/** An open file keeps its node, whatever has become of its name. */
async function describeOpen(
  call: SystemCall,
  { kind, link, id, path }: OpenFile,
): Promise<Described> {
  if (kind === "file")
    return { path, node: (await link.query({ about: "file", file: id }))?.node ?? fail(EIO) };
  const found = await resolve(call, 0, bytesOf(path), false);
  return { path, node: existing(found as EmulatedPath) };
}

function ofDescriptor(write: Writer): Handler {
  return (call) => {
    const file = call.file(0);
    return file && describeOpen(call, file).then((described) => write(call, described));
  };
}

/** `flagsAt` is the index of the call's AT_ flags, if it has any. */
function ofPath(argument: PathArgument, write: Writer, { flagsAt = -1, always = 0 } = {}): Handler {
  return (call) => {
    const flags = always | (flagsAt < 0 ? 0 : call.int(flagsAt));
    const isDescriptor =
      flags & AT_EMPTY_PATH && call.int(0) >= 0 && !call.memory.readSome(call.size(1), 1)[0];
    if (isDescriptor) return ofDescriptor(write)(call);
    return onPath(call, argument, { flags }, (found) =>
      write(call, { path: found.path, node: existing(found) }),
    );
  };
}

/** Root may read and write anything. */
function access(modeAt: number): Writer {
  return (call, { node }) =>
    call.int(modeAt) & X_OK && !isDirectory(node) && !(node.mode & S_IXUGO) ? -EACCES : 0;
}

function readlink(argument: PathArgument): Handler {
  return async (call) => {
    const { index } = argument;
    const found = await locate(
      call,
      argument,
      AT_SYMLINK_NOFOLLOW | (argument.relative ? AT_EMPTY_PATH : 0),
    );
    let target: string | number | undefined;
    if (found.kind === "emulated") {
      target = bytesOf(existing(found).target ?? fail(EINVAL));
    } else if (/^\/proc\/\d+\//.test(found.path)) {
      target = targetFor(call.thread, found.path);
    }
    if (found.kind === "real" && (typeof target !== "string" || target === readLink(found.path))) {
      return passOn(call, [argument, found]);
    }
    if (call.int(index + 2) <= 0) return -EINVAL;
    const bytes = Buffer.from(target as string, "latin1").subarray(0, call.int(index + 2));
    call.memory.write(call.size(index + 1), bytes);
    return bytes.length;
  };
}

const ofLink = { always: AT_SYMLINK_NOFOLLOW };

export const statusCalls: Handlers = {
  stat: ofPath(plain(0), stat(1)),
  lstat: ofPath(plain(0), stat(1), ofLink),
  fstat: ofDescriptor(stat(1)),
  newfstatat: ofPath(at(1), stat(2), { flagsAt: 3 }),
  statx: ofPath(at(1), statx, { flagsAt: 2 }),
  statfs: ofPath(plain(0), statfs),
  fstatfs: ofDescriptor(statfs),
  access: ofPath(plain(0), access(1)),
  faccessat: ofPath(at(1), access(2)),
  faccessat2: ofPath(at(1), access(2), { flagsAt: 3 }),
  readlink: readlink(plain(0)),
  readlinkat: readlink(at(1)),
  getxattr: ofPath(plain(0), () => -ENODATA),
  lgetxattr: ofPath(plain(0), () => -ENODATA, ofLink),
  fgetxattr: ofDescriptor(() => -ENODATA),
  listxattr: ofPath(plain(0), () => 0),
  llistxattr: ofPath(plain(0), () => 0, ofLink),
  inotify_add_watch: ofPath(plain(1), () => -EOPNOTSUPP),
  execve: ofPath(plain(0), () => -EACCES),
  execveat: ofPath(at(1), () => -EACCES, { flagsAt: 4 }),
};
