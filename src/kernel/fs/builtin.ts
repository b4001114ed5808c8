// The files that every kernel has. Each subsystem declares its own, and they are made on demand.
import { perKernel } from "../core/context.ts";
import { directory, type Inode } from "./inode.ts";

interface Blueprint {
  create?: () => Inode;
  readonly entries: Map<string, Blueprint>;
}

const blueprints: Blueprint = { entries: new Map() };

/** Declares a built-in node, from a function that boot.ts calls. Directories above it are implied. */
export function builtin(path: string, create: () => Inode = directory): void {
  let blueprint = blueprints;
  for (const name of path.split("/").slice(1)) {
    const next = blueprint.entries.get(name) ?? { entries: new Map() };
    blueprint.entries.set(name, next);
    blueprint = next;
  }
  blueprint.create = create;
}

function build({ create = directory, entries }: Blueprint): Inode {
  const node = create();
  if (entries.size === 0) return node;
  const own = node.populate;
  node.populate = (parent) => {
    for (const [name, blueprint] of entries) parent.add(name, build(blueprint));
    own?.(parent);
  };
  return node;
}

export const root = perKernel(() => build(blueprints));

/** A node that `builtin` declared, or implied. */
export function builtinNode(path: string): Inode {
  let node = root();
  for (const name of path.split("/").slice(1)) node = node.children.get(name) as Inode;
  return node;
}

/** Makes the directories at the top of the tree. */
export function initRootDirectories(): void {
  for (const path of ["/dev", "/proc", "/sys", "/tmp"]) builtin(path);
}
