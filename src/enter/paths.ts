// From a path to where it leads, one name at a time, through both kernels' trees. A link in either
// may lead into the other, so no path is taken for real until every link on it has been followed.
import { EBADF, EINVAL, ELOOP, ENOENT, ENOTDIR } from "../kernel/core/errno.ts";
import { S_IFDIR, S_IFMT } from "../kernel/fs/flags.ts";
import type { NodeStatus } from "../user/programs/queries.ts";
import type { Link } from "./link.ts";
import { bytesOf, textOf } from "./path-bytes.ts";
import type { OpenFile, Thread } from "./process.ts";
import { isEmulated } from "./real-files.ts";
import type { SystemCall } from "./system-call.ts";
import { readLink } from "./tracing/libc.ts";
import { fail } from "./tracing/memory.ts";

export const AT_FDCWD = -100;
const MAX_LINKS = 40;

export interface RealPath {
  readonly kind: "real";
  /** With no link, `.` or `..` in it, as far as it exists. */
  readonly path: string;
  /** Whether the real kernel would not get there by the path that the program gave. */
  readonly diverted: boolean;
  /** Whether it is a file that the process has open already, named as /proc/self/fd/N. */
  readonly reopened?: boolean;
}

export interface EmulatedPath {
  readonly kind: "emulated";
  readonly link: Link;
  /** As text, where all other paths here are bytes. */
  readonly path: string;
  /** Missing if the last name is not there. */
  readonly node: NodeStatus | undefined;
}

export type Resolved = RealPath | EmulatedPath;

export function isDirectory({ mode }: NodeStatus): boolean {
  return (mode & S_IFMT) === S_IFDIR;
}

function emulatedFile(thread: Thread, fd: number): OpenFile | undefined {
  const file = thread.descriptors.get(fd);
  return file?.kind === "epoll" ? undefined : file;
}

/** The path of a descriptor, or of the working directory. */
export function pathOfDescriptor(thread: Thread, fd: number): string {
  const emulated = fd === AT_FDCWD ? thread.directory.path : emulatedFile(thread, fd)?.path;
  if (emulated !== undefined) return bytesOf(emulated);
  const real = readLink(`/proc/${thread.id}/${fd === AT_FDCWD ? "cwd" : `fd/${fd}`}`);
  return typeof real === "string" ? real : fail(EBADF);
}

/** Where a real link leads for this thread, or a negative errno. */
export function targetFor(thread: Thread, path: string): string | number {
  if (path === "/proc/self") return `${thread.leader.id}`;
  if (path === "/proc/thread-self") return `${thread.leader.id}/task/${thread.id}`;
  const [, id, fd] = /^\/proc\/(\d+)(?:\/task\/\d+)?\/(?:cwd|fd\/(\d+))$/.exec(path) ?? [];
  const isOwn = Number(id) === thread.leader.id;
  const emulated = isOwn && (fd ? emulatedFile(thread, Number(fd))?.path : thread.directory.path);
  return emulated ? bytesOf(emulated) : readLink(path);
}

class Walk {
  /** The directory that it has reached. The root is "". */
  private at = "";
  /** The names that are left, the next one last. */
  private readonly names: string[] = [];
  private links = 0;
  private diverted = false;
  private node: NodeStatus | undefined;

  constructor(
    private readonly call: SystemCall,
    private readonly followsLast: boolean,
  ) {}

  async from(start: string, path: string): Promise<Resolved> {
    this.at = start === "/" ? "" : start;
    this.diverted = isEmulated(start);
    this.push(path);
    while (this.names.length > 0) {
      const name = this.names.pop() as string;
      const next = `${this.at}/${name}`;
      let end: Resolved | undefined;
      if (name === "." || name === "..") this.stay(name);
      else if (isEmulated(next)) end = await this.descend(name);
      else end = this.stepInto(next);
      if (end) return end;
    }
    if (!isEmulated(this.at)) return this.real(this.at || "/");
    const link = await this.call.surroundings.kernel();
    const from = textOf(this.at);
    const node = this.node ?? (await link.query({ about: "walk", from, names: [] })).node;
    return node ? { kind: "emulated", link, path: from, node } : fail(ENOENT);
  }

  /** A slash at the end says that the last name is a directory, as a `.` after it does. */
  private push(path: string): void {
    const names = path.split("/").filter(Boolean);
    if (path.endsWith("/")) names.push(".");
    if (path.startsWith("/")) this.at = "";
    this.node = undefined;
    this.names.push(...names.reverse());
  }

  private stay(name: string): void {
    if (this.node && !isDirectory(this.node)) fail(ENOTDIR);
    if (name === ".") return;
    this.at = this.at.slice(0, Math.max(0, this.at.lastIndexOf("/")));
    this.node = undefined;
  }

  private follow(target: string): undefined {
    if (++this.links > MAX_LINKS) fail(ELOOP);
    this.push(target);
  }

  private real(path: string, reopened = false): RealPath {
    return { kind: "real", path, diverted: this.diverted, reopened };
  }

  private stepInto(next: string): Resolved | undefined {
    const { thread, surroundings } = this.call;
    const standIn = surroundings.standIns.find(next, this.names.at(-1));
    if (standIn) {
      this.names.length -= standIn[1];
      this.diverted = true;
      return this.follow(standIn[0]);
    }
    const isLast = this.names.length === 0;
    const target = isLast && !this.followsLast ? -EINVAL : targetFor(thread, next);
    if (typeof target === "number") {
      this.at = next;
      this.node = undefined;
      // The real kernel will fail at the same name, and say why.
      return target === -EINVAL ? undefined : this.real([next, ...this.names.reverse()].join("/"));
    }
    // A pipe or a deleted file has no path, and only the link itself leads to it.
    const isDescriptor = /^\/proc\/.*\/fd\/\d+$/.test(next) && typeof readLink(next) === "string";
    if (isDescriptor && isLast && readLink(next) === target) return this.real(next, true);
    this.diverted ||= isEmulated(target) && next.startsWith("/proc/");
    return this.follow(target);
  }

  /** Takes `name`, and as many of the names after it as the kernel can in one question. */
  private async descend(name: string): Promise<Resolved | undefined> {
    const run = [name];
    for (let index = this.names.length - 1; index >= 0; index--) {
      const more = this.names[index] as string;
      if (more === "." || more === ".." || !isEmulated([this.at, ...run, more].join("/"))) break;
      run.push(more);
    }
    this.names.length -= run.length - 1;
    const ahead = [this.at, ...run, this.names.at(-1)].join("/");
    // On the way to a file that stays real, the directories are taken on trust.
    if (this.names.length > 0 && !isEmulated(ahead)) {
      this.at = [this.at, ...run].join("/");
      return undefined;
    }

    const link = await this.call.surroundings.kernel();
    const from = textOf(this.at) || "/";
    const { took, node } = await link.query({ about: "walk", from, names: run.map(textOf) });
    if (!node) fail(ENOENT);
    const parent = [this.at, ...run.slice(0, took - 1)].join("/");
    this.at = [this.at, ...run.slice(0, took)].join("/");
    this.names.push(...run.slice(took).reverse());
    this.node = node;
    this.diverted = true;
    if (took > 0 && node.target !== undefined && (this.followsLast || this.names.length > 0)) {
      this.at = parent;
      return this.follow(bytesOf(node.target));
    }
    if (took === run.length) return undefined;
    if (!isDirectory(node)) fail(ENOTDIR);
    const missing = this.names.pop();
    if (this.names.some((rest) => rest !== ".")) fail(ENOENT);
    return { kind: "emulated", link, path: textOf(`${this.at}/${missing}`), node: undefined };
  }
}

/** Where a path leads from a directory's descriptor. An empty one is the descriptor itself. */
export function resolve(
  call: SystemCall,
  fd: number,
  path: string,
  followsLast: boolean,
): Promise<Resolved> {
  const start = path.startsWith("/") ? "/" : pathOfDescriptor(call.thread, fd);
  if (start.startsWith("/")) return new Walk(call, followsLast).from(start, path);
  return Promise.resolve({ kind: "real", path: start, diverted: false, reopened: true });
}
