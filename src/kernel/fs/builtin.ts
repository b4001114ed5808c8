// The files that every kernel has. Each subsystem declares its own, and they are made on demand.
import { perKernel } from "../core/context.ts";
import { directory, type Inode } from "./inode.ts";

interface Template {
  create?: () => Inode;
  readonly entries: Map<string, Template>;
}

const templates: Template = { entries: new Map() };

/** Declares a built-in node, from a function that boot.ts calls. Directories above it are implied. */
export function builtin(path: string, create: () => Inode = directory): void {
  let template = templates;
  for (const name of path.split("/").slice(1)) {
    const next = template.entries.get(name) ?? { entries: new Map() };
    template.entries.set(name, next);
    template = next;
  }
  template.create = create;
}

function build({ create = directory, entries }: Template): Inode {
  const node = create();
  if (entries.size === 0) return node;
  const own = node.populate;
  node.populate = (parent) => {
    for (const [name, template] of entries) parent.add(name, build(template));
    own?.(parent);
  };
  return node;
}

export const root = perKernel(() => build(templates));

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
