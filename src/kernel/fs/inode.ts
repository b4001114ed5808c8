// The one tree that holds /dev, /proc and /sys. With no hard links, a node is its own dentry.
import { running } from "../core/context.ts";
import type { Site } from "../core/site.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import type { Module } from "../module/module.ts";
import type { file_operations } from "./file.ts";
import { S_IFDIR, S_IFLNK, S_IFMT, S_IFREG } from "./flags.ts";

/** A node of the tree: a file, a directory, a link or a device. */
export class Inode {
  name = "";
  parent: Inode | undefined;
  i_size = 0;
  /** A device's number. */
  i_rdev = 0;
  /** The character device that was opened through this node: see `container_of`. */
  i_cdev: VoidPointer = null;
  /** Whatever the creator of the file passed as its data. */
  i_private: VoidPointer = null;
  /** Where a link leads. */
  target = "";
  /** The module that made it, and where. `check` finds a module's files by these. */
  readonly creator: Module | undefined;
  readonly createdAt: Site | undefined;
  /** Set as its removal begins, after which no call gets in: see removal.ts. */
  removed = false;
  /** Kept by removal.ts. */
  lifetime: unknown;
  private entries: Map<string, Inode> | undefined;
  /** Adds a directory's built-in entries, the first time that it is looked into. */
  populate: ((directory: Inode) => void) | undefined;

  constructor(
    public i_mode: number,
    public i_fop: file_operations = {},
  ) {
    this.creator = building > 0 ? undefined : running.task.module;
    this.createdAt = building > 0 ? undefined : running.site;
  }

  get type(): number {
    return this.i_mode & S_IFMT;
  }

  get path(): string {
    if (!this.parent) return "/";
    return `${this.parent.parent ? this.parent.path : ""}/${this.name}`;
  }

  /** A dentry's name is `d_name.name`, as in C. */
  get d_name(): { readonly name: string } {
    return { name: this.name };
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

/** Above zero while built-in entries are made, which belong to no module whoever asked. */
let building = 0;

export function directory(mode = 0o755): Inode {
  return new Inode(S_IFDIR | mode);
}

export function regularFile(mode: number, operations: file_operations): Inode {
  return new Inode(S_IFREG | mode, operations);
}

export function symlink(target: string): Inode {
  const link = new Inode(S_IFLNK | 0o777);
  link.target = target;
  return link;
}

/** A link in `from` that leads to `to` by a relative path, as those in sysfs do. */
export function relativeLink(from: Inode, to: Inode): Inode {
  const source = from.path.split("/");
  const target = to.path.split("/");
  let shared = 0;
  while (shared < target.length - 1 && source[shared] === target[shared]) shared++;
  return symlink("../".repeat(source.length - shared) + target.slice(shared).join("/"));
}
