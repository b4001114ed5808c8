// The calls that make, change and remove files. None of them reaches a real device or a real file
// of /dev, /proc or /sys.
import { EEXIST, EINVAL, EOPNOTSUPP, EPERM, EXDEV } from "../../kernel/core/errno.ts";
import { S_IFBLK, S_IFCHR, S_IFMT } from "../../kernel/fs/flags.ts";
import type { Call } from "../../user/programs/events.ts";
import { textOf } from "../path-bytes.ts";
import { AT_FDCWD, type EmulatedPath, type RealPath, resolve } from "../paths.ts";
import type { Answer, Handler, Handlers, SystemCall } from "../system-call.ts";
import { fail } from "../tracing/memory.ts";
import {
  AT_EMPTY_PATH,
  AT_SYMLINK_NOFOLLOW,
  at,
  existing,
  guard,
  locate,
  onPath,
  type PathArgument,
  passOn,
  plain,
  withoutUmask,
} from "./path-call.ts";
import { clampedSize } from "./transfers.ts";

const AT_REMOVEDIR = 0x200;
const AT_SYMLINK_FOLLOW = 0x400;
const RENAME_NOREPLACE = 1;
const AF_UNIX = 1;
const UNCHANGED_ID = -1;

type Change = Omit<Call & { op: "change" }, "op" | "of">;
/** What a call changes, or the result that it has in the emulated kernel without asking that. */
type Changer = (call: SystemCall) => Change | number;

function naming(
  argument: PathArgument,
  request: (call: SystemCall, path: string) => Call,
): Handler {
  return (call) =>
    onPath(call, argument, { flags: AT_SYMLINK_NOFOLLOW, harm: "change" }, ({ link, path }) =>
      call.ask(link, request(call, path)),
    );
}

/** A device node in a real directory is a link to a hidden one in the emulated /dev. */
async function linkToDevice(
  call: SystemCall,
  { path }: RealPath,
  mode: number,
  device: number,
): Promise<Answer> {
  const hidden = `/dev/.node-${mode.toString(8)}-${device.toString(16)}`;
  const made = await call.ask(await call.surroundings.kernel(), {
    op: "mknod",
    path: hidden,
    mode,
    device,
  });
  if (made !== 0 && made !== -EEXIST) return made;
  const target = await call.lend(Buffer.from(`${hidden}\0${path}\0`, "latin1"));
  return call.run("symlinkat", [target, AT_FDCWD, target + hidden.length + 1]);
}

function mknod(argument: PathArgument): Handler {
  return async (call) => {
    const found = await locate(call, argument, AT_SYMLINK_NOFOLLOW);
    const mode = withoutUmask(call, call.int(argument.index + 1) & 0xffff);
    const given = call.int(argument.index + 2);
    const device = (((given >> 8) & 0xfff) << 20) | (given & 0xff) | ((given >>> 12) & 0xfff00);
    if (found.kind === "emulated") {
      return call.ask(found.link, { op: "mknod", path: found.path, mode, device: device >>> 0 });
    }
    guard(call, found, "change");
    const isDevice = [S_IFCHR, S_IFBLK].includes(mode & S_IFMT);
    return isDevice
      ? linkToDevice(call, found, mode, device >>> 0)
      : passOn(call, [argument, found]);
  };
}

/** rename and link. `emulate` has the call if both paths are the emulated kernel's. */
function twoPaths(
  [first, second]: [PathArgument, PathArgument],
  emulate: (call: SystemCall, from: EmulatedPath, to: EmulatedPath) => Answer | Promise<Answer>,
  flagsOf = (_: SystemCall): number => AT_SYMLINK_NOFOLLOW,
): Handler {
  return async (call) => {
    const [from, to] = [
      await locate(call, first, flagsOf(call)),
      await locate(call, second, AT_SYMLINK_NOFOLLOW),
    ];
    if (from.kind === "emulated") existing(from);
    if (from.kind === "emulated" && to.kind === "emulated") return emulate(call, from, to);
    if (from.kind === "emulated" || to.kind === "emulated") return -EXDEV;
    guard(call, from, "change");
    guard(call, to, "change");
    return passOn(call, [first, from], [second, to]);
  };
}

function rename(call: SystemCall, from: EmulatedPath, to: EmulatedPath): Answer | Promise<Answer> {
  const flags = call.name === "renameat2" ? call.int(4) : 0;
  if (flags & ~RENAME_NOREPLACE) return -EINVAL;
  return flags && to.node
    ? -EEXIST
    : call.ask(from.link, { op: "rename", path: from.path, to: to.path });
}

function applyChange(
  call: SystemCall,
  found: EmulatedPath,
  changer: Changer,
): Answer | Promise<Answer> {
  existing(found);
  const change = changer(call);
  return typeof change === "number"
    ? change
    : call.ask(found.link, { op: "change", of: found.path, ...change });
}

function changingDescriptor(changer: Changer): Handler {
  return async (call) => {
    const file = call.file(0);
    const change = changer(call);
    if (file && typeof change === "number") return change;
    if (file)
      return call.ask(file.link, {
        op: "change",
        of: file.kind === "file" ? file.id : file.path,
        ...(change as Change),
      });
    const path = `/proc/${call.thread.id}/fd/${call.int(0)}`;
    guard(call, { kind: "real", path, diverted: false, reopened: true }, "change");
    return undefined;
  };
}

function changing(
  argument: PathArgument,
  changer: Changer,
  { flagsAt = -1, always = 0 } = {},
): Handler {
  return (call) => {
    // With no path, utimensat and futimesat mean the descriptor.
    if (argument.relative && call.size(1) === 0) return changingDescriptor(changer)(call);
    const flags = always | (flagsAt < 0 ? 0 : call.int(flagsAt));
    if (flags & AT_EMPTY_PATH && call.int(0) >= 0 && call.memory.readPath(call.size(1)) === "") {
      return changingDescriptor(changer)(call);
    }
    return onPath(call, argument, { flags, harm: "change" }, (found) =>
      applyChange(call, found, changer),
    );
  };
}

const mode =
  (index: number): Changer =>
  (call) => ({ mode: call.int(index) });
const owner =
  (index: number): Changer =>
  (call) => {
    const [user, group] = [index, index + 1].map((each) =>
      call.int(each) === UNCHANGED_ID ? undefined : call.int(each),
    );
    return { user, group };
  };
const times: Changer = () => 0;
const attribute: Changer = () => -EOPNOTSUPP;
const ofLink = { always: AT_SYMLINK_NOFOLLOW };

const symlink = (argument: PathArgument): Handler =>
  naming(argument, (call, path) => ({
    op: "symlink",
    path,
    target: textOf(call.memory.readPath(call.size(0))),
  }));
const mkdir = (argument: PathArgument): Handler =>
  naming(argument, (call, path) => ({
    op: "mkdir",
    path,
    mode: withoutUmask(call, call.int(argument.index + 1)),
  }));

/** Binding a Unix socket makes a file. */
async function bind(call: SystemCall): Promise<Answer> {
  const address = call.memory.readSome(call.size(1), Math.max(0, Math.min(call.int(2), 128)));
  if (address.length < 3 || address.readUInt16LE(0) !== AF_UNIX || address[2] === 0)
    return undefined;
  const found = await resolve(
    call,
    AT_FDCWD,
    address.toString("latin1", 2).split("\0")[0] as string,
    false,
  );
  if (found.kind === "emulated" || found.diverted) fail(EPERM);
  guard(call, found, "change");
  return undefined;
}

export const nameCalls: Handlers = {
  mknod: mknod(plain(0)),
  mknodat: mknod(at(1)),
  mkdir: mkdir(plain(0)),
  mkdirat: mkdir(at(1)),
  symlink: symlink(plain(1)),
  symlinkat: symlink(at(2)),
  rmdir: naming(plain(0), (_, path) => ({ op: "rmdir", path })),
  unlink: naming(plain(0), (_, path) => ({ op: "unlink", path })),
  unlinkat: naming(at(1), (call, path) => ({
    op: call.int(2) & AT_REMOVEDIR ? "rmdir" : "unlink",
    path,
  })),
  rename: twoPaths([plain(0), plain(1)], rename),
  renameat: twoPaths([at(1), at(3)], rename),
  renameat2: twoPaths([at(1), at(3)], rename),
  link: twoPaths([plain(0), plain(1)], () => -EPERM),
  linkat: twoPaths(
    [at(1), at(3)],
    () => -EPERM,
    (call) =>
      (call.int(4) & AT_EMPTY_PATH) | (call.int(4) & AT_SYMLINK_FOLLOW ? 0 : AT_SYMLINK_NOFOLLOW),
  ),
  bind,

  truncate: changing(plain(0), (call) => ({ size: clampedSize(call, 1) })),
  chmod: changing(plain(0), mode(1)),
  fchmod: changingDescriptor(mode(1)),
  fchmodat: changing(at(1), mode(2)),
  chown: changing(plain(0), owner(1)),
  lchown: changing(plain(0), owner(1), ofLink),
  fchown: changingDescriptor(owner(1)),
  fchownat: changing(at(1), owner(2), { flagsAt: 4 }),
  utime: changing(plain(0), times),
  utimes: changing(plain(0), times),
  futimesat: changing(at(1), times),
  utimensat: changing(at(1), times, { flagsAt: 3 }),
  setxattr: changing(plain(0), attribute),
  lsetxattr: changing(plain(0), attribute, ofLink),
  fsetxattr: changingDescriptor(attribute),
  removexattr: changing(plain(0), attribute),
  lremovexattr: changing(plain(0), attribute, ofLink),
  fremovexattr: changingDescriptor(attribute),
};
