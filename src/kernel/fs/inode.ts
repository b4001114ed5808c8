// The one tree that holds /dev, /proc and /sys. With no hard links, a node is its own dentry.
import { running } from "../core/context.ts";
import type { Module } from "../core/module.ts";
import type { Site } from "../core/site.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import type { Registration } from "../objects/registration.ts";
import type { file_operations } from "./file.ts";
import { S_IFBLK, S_IFCHR, S_IFDIR, S_IFLNK, S_IFMT, S_IFREG } from "./flags.ts";
import type { Activity } from "./removal.ts";

/**
 * A "published" node counts against the limit on files. While it is "removing", calls in progress
 * may still name it. It is "revoked" if the kernel took it away by force, after a finding.
 */
type Stage = "made" | "published" | "removing" | "freed" | "revoked";

const NO_OPERATIONS: file_operations = Object.freeze({});

/** Above zero while built-in entries are made, which belong to no module whoever asked. */
let building = 0;

/** A node of the tree: a file, a directory, a link or a device. */
export class Inode {
  name = "";
  parent: Inode | undefined;
  i_size = 0;
  /** Set by chown. Nothing checks it, since every process is root. */
  ownership?: { readonly user: number; readonly group: number };
  /** A device's number. */
  i_rdev = 0;
  /** The character device that was opened through this node: see `container_of`. */
  i_cdev: VoidPointer = null;
  /** Whatever the creator of the file passed as its data. */
  i_private: VoidPointer = null;
  /** Where a link leads: to a path, or to a node under whatever name that has by then. */
  link: string | Inode = "";
  /** The module that made it, and where. `check` finds a module's files by these. */
  readonly creator: Module | undefined;
  readonly createdAt: Site | undefined;

  // removal.ts keeps these four.
  stage: Stage = "made";
  /** What takes it back if it outlives its module or its data. */
  registration: Registration | undefined;
  removedAt: Site | undefined;
  /** Made at the first call on it, which most nodes never get. */
  activity: Activity | undefined;

  private entries: Map<string, Inode> | undefined;
  /** Adds a directory's built-in entries, the first time that it is looked into. */
  populate: ((directory: Inode) => void) | undefined;

  constructor(
    public i_mode: number,
    public i_fop: file_operations = NO_OPERATIONS,
  ) {
    this.creator = building > 0 ? undefined : running.task.module;
    this.createdAt = building > 0 ? undefined : running.site;
  }

  get type(): number {
    return this.i_mode & S_IFMT;
  }

  get isDevice(): boolean {
    return this.type === S_IFCHR || this.type === S_IFBLK;
  }

  /** Whether its removal has begun, after which no call gets in. */
  get removed(): boolean {
    return this.stage !== "made" && this.stage !== "published";
  }

  /** The path that a link holds. */
  get target(): string {
    return typeof this.link === "string" ? this.link : relativePath(this.d_parent, this.link);
  }

  get path(): string {
    let path = "";
    for (let node: Inode = this; node.parent; node = node.parent) path = `/${node.name}${path}`;
    return path || "/";
  }

  /** A dentry's name is `d_name.name`, as in C. */
  get d_name(): { readonly len: number; readonly name: string } {
    return { len: Buffer.byteLength(this.name), name: this.name };
  }

  get d_iname(): string {
    return this.name;
  }

  get d_parent(): Inode {
    return this.parent ?? this;
  }

  get d_inode(): Inode {
    return this;
  }

  get children(): ReadonlyMap<string, Inode> {
    return this.populated();
  }

  /** The entries that exist so far, leaving built-in ones that nobody has asked for unmade. */
  get childrenSoFar(): Iterable<Inode> {
    return this.entries?.values() ?? [];
  }

  /** Adds an entry, in place of any other of that name. */
  add<Child extends Inode>(name: string, child: Child): Child {
    child.name = name;
    child.parent = this;
    this.populated().set(name, child);
    return child;
  }

  /** Takes it out of the tree. Files that are open on it stay open. */
  unlink(): void {
    if (this.parent?.entries?.get(this.name) === this) this.parent.entries.delete(this.name);
  }

  /** Takes out all the entries that exist so far, and gives them. */
  takeChildren(): Inode[] {
    const taken = [...this.childrenSoFar];
    this.entries?.clear();
    return taken;
  }

  private populated(): Map<string, Inode> {
    if (this.entries) return this.entries;
    this.entries = new Map();
    building++;
    try {
      this.populate?.(this);
    } finally {
      building--;
    }
    return this.entries;
  }
}

export function directory(mode = 0o755): Inode {
  return new Inode(S_IFDIR | mode);
}

export function regularFile(mode: number, operations: file_operations): Inode {
  return new Inode(S_IFREG | mode, operations);
}

export function symlink(target: string | Inode): Inode {
  const node = new Inode(S_IFLNK | 0o777);
  node.link = target;
  return node;
}

/** The nodes below `top`, each before what it holds. A module can nest deeper than a recursion could. */
export function* nodesBelow(
  top: Inode,
  childrenOf: (node: Inode) => Iterable<Inode>,
): Generator<{ node: Inode; depth: number; isLast: boolean }> {
  const toVisit = (node: Inode) => [...childrenOf(node)].reverse();
  const levels = [toVisit(top)];
  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    const node = level.pop();
    if (node) {
      yield { node, depth: levels.length - 1, isLast: level.length === 0 };
      levels.push(toVisit(node));
    } else {
      levels.pop();
    }
  }
}

function relativePath(from: Inode, to: Inode): string {
  const source = from.path.split("/");
  const target = to.path.split("/");
  let shared = 0;
  while (shared < target.length - 1 && source[shared] === target[shared]) shared++;
  return "../".repeat(source.length - shared) + target.slice(shared).join("/");
}
