// A device's node in /dev, and the variables that describe the device to user space.
import type { Blocking } from "../../core/context.ts";
import { call } from "../../core/symbol.ts";
import { marked, release } from "../../data/accesses.ts";
import { stringOf } from "../../data/cstring.ts";
import { isPointer } from "../../data/pointer.ts";
import { umode_t, type ValuePointer } from "../../data/scalar.ts";
import { staticVariable } from "../../data/variable.ts";
import { builtinNode } from "../../fs/builtin.ts";
import { MAJOR, MINOR } from "../../fs/device-numbers.ts";
import { S_IFBLK, S_IFCHR, S_IFDIR } from "../../fs/flags.ts";
import { directory, Inode } from "../../fs/inode.ts";
import type { kobj_uevent_env } from "../../fs/sysfs/types.ts";
import { kfree } from "../../mm/slab.ts";
import { peekState } from "../../objects/state.ts";
import { dev_name } from "./accessors.ts";
import type { device } from "./types.ts";

export function isBlockDevice(dev: device): boolean {
  return peekState(dev.class)?.name === "block";
}

/** The node's path under /dev. The device's type or class may choose it, and set `mode`. */
function* nodePath(dev: device, mode: ValuePointer<number> | null): Blocking<string> {
  for (const devnode of [dev.type?.devnode, dev.class?.devnode]) {
    const chosen = devnode ? yield* call(devnode, dev, mode as ValuePointer<number>) : null;
    if (!chosen) continue;
    const path = stringOf(chosen);
    if (isPointer(chosen) && chosen.$block.region === "heap") kfree(chosen);
    return path;
  }
  return dev_name(dev).replaceAll("!", "/");
}

function* describeNode(dev: device): Blocking<{ path: string; mode: number }> {
  const mode = staticVariable(umode_t);
  const path = yield* nodePath(dev, mode);
  return { path, mode: mode.value };
}

/** Linux asks for the name of a node that it is to remove, and gives `devnode` a null `mode`. */
export function* announceNodeRemoval(dev: device): Blocking<void> {
  if (MAJOR(dev.devt)) yield* nodePath(dev, null);
}

/** Removes a node, and then each directory above it that is left empty, as far as `top`. */
function prune(node: Inode, top: Inode): void {
  node.unlink();
  for (let at = node.parent; at && at !== top && at.children.size === 0; at = at.parent)
    at.unlink();
}

/** Makes the node, unless the name is taken, and gives the way to remove it. */
export function* createNode(dev: device): Blocking<() => void> {
  const { path, mode } = yield* describeNode(dev);
  const names = path.split("/").filter((name) => !["", ".", ".."].includes(name));
  const last = names.pop() ?? dev_name(dev);
  const top = builtinNode("/dev");
  let parent = top;
  for (const name of names) parent = parent.children.get(name) ?? parent.add(name, directory());
  const node = new Inode((isBlockDevice(dev) ? S_IFBLK : S_IFCHR) | (mode || 0o600));
  node.i_rdev = dev.devt;
  release(node);
  if (parent.type === S_IFDIR && !parent.children.has(last)) parent.add(last, node);
  return () => prune(node, top);
}

/** Adds what the device's `uevent` file shows, and its events carry. */
export function* describeDevice(dev: device, env: kobj_uevent_env): Blocking<number> {
  const { devt, type } = dev;
  const driver = marked(() => dev.driver);
  if (MAJOR(devt)) {
    const { path, mode } = yield* describeNode(dev);
    env.envp.push(`MAJOR=${MAJOR(devt)}`, `MINOR=${MINOR(devt)}`, `DEVNAME=${path}`);
    if (mode) env.envp.push(`DEVMODE=0${(mode & 0o777).toString(8)}`);
  }
  if (type?.name) env.envp.push(`DEVTYPE=${stringOf(type.name)}`);
  if (driver) env.envp.push(`DRIVER=${stringOf(driver.name)}`);
  let error = 0;
  for (const add of [dev.bus?.uevent, dev.class?.dev_uevent, type?.uevent]) {
    if (add) error = yield* call(add, dev, env);
  }
  return error;
}
