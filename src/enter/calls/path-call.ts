// What the calls that take a path have in common.
import { EACCES, ENOENT, EPERM } from "../../kernel/core/errno.ts";
import type { NodeStatus } from "../../user/programs/queries.ts";
import {
  AT_FDCWD,
  type EmulatedPath,
  type RealPath,
  type Resolved,
  resolve,
  targetFor,
} from "../paths.ts";
import { mayChange, mayWrite } from "../real-files.ts";
import type { Answer, SystemCall } from "../system-call.ts";
import { fail } from "../tracing/memory.ts";

export const AT_SYMLINK_NOFOLLOW = 0x100;
export const AT_EMPTY_PATH = 0x1000;
const PATH_MAX = 4096;

/** Which arguments name a file: the path, and for an `*at` call the directory before it. */
export interface PathArgument {
  readonly index: number;
  readonly relative: boolean;
}

export const plain = (index: number): PathArgument => ({ index, relative: false });
export const at = (index: number): PathArgument => ({ index, relative: true });

/** `flags` are the call's AT_ flags. */
export function locate(
  call: SystemCall,
  { index, relative }: PathArgument,
  flags = 0,
): Promise<Resolved> {
  const address = call.size(index);
  const path = address === 0 && flags & AT_EMPTY_PATH ? "" : call.memory.readPath(address);
  if (path === "" && !(flags & AT_EMPTY_PATH)) fail(ENOENT);
  const directory = relative ? call.int(index - 1) : AT_FDCWD;
  return resolve(call, directory, path, !(flags & AT_SYMLINK_NOFOLLOW));
}

export function existing({ node }: EmulatedPath): NodeStatus {
  return node ?? fail(ENOENT);
}

/** Refuses to let a real file of /dev, /proc or /sys be changed, whoever the user is. */
export function guard(
  call: SystemCall,
  { path, reopened }: RealPath,
  harm: "write" | "change",
): void {
  const target = reopened ? targetFor(call.thread, path) : path;
  if (typeof target !== "string") return;
  // A terminal that a program was started with may have any name.
  const isTerminal = reopened && /^\/dev\/(tty|console)/.test(target);
  if (harm === "write" && !mayWrite(target) && !isTerminal) fail(EACCES);
  if (harm === "change" && !mayChange(target)) fail(EPERM);
}

/** Leaves a call to the real kernel, with each path that would go astray there spelt out. */
export async function passOn(
  call: SystemCall,
  ...paths: [PathArgument, RealPath][]
): Promise<Answer> {
  const changes: Record<number, number> = {};
  for (const [order, [{ index }, { path, diverted }]] of paths.entries()) {
    if (diverted)
      changes[index] = await call.lend(Buffer.from(`${path}\0`, "latin1"), 2 * order * PATH_MAX);
  }
  return call.untouched && Object.keys(changes).length === 0 ? undefined : call.pass(changes);
}

/** A call with one path. `emulate` has it if that is the emulated kernel's. */
export async function onPath(
  call: SystemCall,
  argument: PathArgument,
  { flags = 0, harm }: { flags?: number; harm?: "write" | "change" },
  emulate: (found: EmulatedPath) => Answer | Promise<Answer>,
): Promise<Answer> {
  const found = await locate(call, argument, flags);
  if (found.kind === "emulated") return emulate(found);
  if (harm) guard(call, found, harm);
  return passOn(call, [argument, found]);
}

export function withoutUmask({ thread }: SystemCall, mode: number): number {
  return mode & ~Number.parseInt(thread.status().Umask ?? "022", 8);
}
