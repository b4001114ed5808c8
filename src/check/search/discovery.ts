// What the loaded modules offer to the world.
import { blockDeviceSize } from "../../kernel/block/inspect.ts";
import { loadedModules, type Module, normalizeModuleName } from "../../kernel/core/module.ts";
import { dev_name } from "../../kernel/drivers/base/accessors.ts";
import { sleepers } from "../../kernel/drivers/base/power.ts";
import { characterRanges } from "../../kernel/drivers/char/cdev.ts";
import { handledIrqs } from "../../kernel/drivers/gpio/board.ts";
import { inspectGpios } from "../../kernel/drivers/gpio/pin.ts";
import { leds } from "../../kernel/drivers/leds/trigger.ts";
import { root } from "../../kernel/fs/builtin.ts";
import { MAJOR, MINOR } from "../../kernel/fs/device-numbers.ts";
import { S_IFBLK, S_IFCHR, S_IFDIR, S_IFLNK } from "../../kernel/fs/flags.ts";
import { type Inode, nodesBelow } from "../../kernel/fs/inode.ts";
import { isValueFile } from "../../kernel/fs/sysfs/value-file.ts";
import { parseArguments } from "../../kernel/module/arguments.ts";
import { parametersOf } from "../../kernel/module/parameters.ts";
import { syscallGate } from "../../kernel/sched/syscall.ts";
import type { Command } from "../../user/command.ts";

export interface FileTarget {
  readonly path: string;
  /** An attribute is a file of sysfs, whose reads and writes the kernel buffers. */
  readonly kind: "device" | "file" | "attribute";
  readonly readable: boolean;
  readonly writable: boolean;
  /** The bytes in a block device. */
  readonly size?: number;
  /** The mknod that makes it, for a device that has no node of its own. */
  readonly node?: Command;
}

/** A driver's directory in sysfs, and a device that is bound to it. */
export interface Binding {
  readonly directory: string;
  readonly device: string;
}

export interface Surface {
  /** Those that have finished loading. */
  readonly modules: Module[];
  readonly files: FileTarget[];
  readonly bindings: Binding[];
  /** What the board can do to the module: raise its IRQs, and drive its GPIO inputs. */
  readonly events: Command[];
}

/** Files that the driver core makes for each device, and answers by itself. */
const CORE_FILES = /^(uevent|dev|modalias|driver_override|bind|unbind|drivers_\w+)$/;
/** Files that the input core and the LED class answer by themselves. */
const CLASS_FILES =
  /\/input\d+\/(name|phys|uniq|properties|(id|capabilities)\/\w+)$|\/max_brightness$/;
/** Of devices that differ only by their minor, the first ones and the last stand for all. */
const FIRST_MINORS = 2;

function entriesOf(node: Inode): Iterable<Inode> {
  if (node.type !== S_IFDIR) return [];
  // A module's own directory may fill itself on demand, too.
  return node.creator ? node.children.values() : node.childrenSoFar;
}

function madeByModules(top: Inode, found: Inode[]): Inode[] {
  for (const { node } of nodesBelow(top, entriesOf)) {
    if (node.type === S_IFDIR || node.type === S_IFLNK || isValueFile(node)) continue;
    if (node.creator || node.parent?.creator) found.push(node);
  }
  return found;
}

function isDevice({ type }: Inode): boolean {
  return type === S_IFCHR || type === S_IFBLK;
}

function describe(node: Inode): FileTarget {
  const { path, i_mode } = node;
  const size = blockDeviceSize(node);
  if (isDevice(node)) return { path, kind: "device", readable: true, writable: true, size };
  const kind =
    path.startsWith("/sys/") && !path.startsWith("/sys/kernel/debug/") ? "attribute" : "file";
  return { path, kind, readable: (i_mode & 0o444) !== 0, writable: (i_mode & 0o222) !== 0 };
}

function nodeless(nodes: readonly Inode[]): FileTarget[] {
  return [...characterRanges()].flatMap(({ first, count }) => {
    const numbers = nodes.filter(({ type }) => type === S_IFCHR).map(({ i_rdev }) => i_rdev);
    if (numbers.some((number) => number >= first && number < first + count)) return [];
    const offsets = new Set([0, Math.min(FIRST_MINORS, count) - 1, count - 1]);
    return [...offsets]
      .filter((offset) => offset >= 0)
      .map((offset): FileTarget => {
        const [major, minor] = [MAJOR(first + offset), MINOR(first + offset)];
        const path = `/dev/char-${major}-${minor}`;
        const node = { verb: "mknod", path, type: "c", major, minor } as const;
        return { path, kind: "device", readable: true, writable: true, node };
      });
  });
}

/** A parameter that the user has set stays as it was set. */
function parameters(args: readonly string[]): FileTarget[] {
  const pinned = parseArguments(args).settings.map(([name]) => normalizeModuleName(name));
  return [...loadedModules().values()].flatMap((module) =>
    parametersOf(module)
      .filter(({ mode }) => mode !== 0)
      .map(({ name, mode }) => ({
        path: `/sys/module/${module.name}/parameters/${name}`,
        kind: "attribute" as const,
        readable: (mode & 0o444) !== 0,
        writable: (mode & 0o222) !== 0 && !pinned.includes(normalizeModuleName(name)),
      })),
  );
}

function bindingsOf({ parent }: Inode): Binding[] {
  const links = [...(parent?.children.values() ?? [])].filter(({ type }) => type === S_IFLNK);
  const devices = links.filter(({ name }) => name !== "module");
  return devices.map(({ name }) => ({ directory: parent?.path as string, device: name }));
}

/** For a module that has looked into the kernel's symbols, and so may watch system calls. */
const WATCHED_CALLS: Command[] = [
  { verb: "exec", path: "/bin/ls", args: ["-l"] },
  { verb: "exec", path: `/${"a".repeat(300)}`, args: [] },
  { verb: "read", file: "/dev/zero", count: 4 },
  { verb: "read", file: `/${"a/".repeat(150)}`, count: 4 },
  { verb: "write", file: "/dev/null", data: "1\n", once: true },
];

/** Writes to the kernel's own files that make it call a driver: from a timer, or to suspend it. */
function settings(): Command[] {
  const write = (file: string, text: string): Command => ({
    verb: "write",
    file,
    data: `${text}\n`,
  });
  const lights = [...leds()].flatMap(({ device }) =>
    device ? `/sys/class/leds/${dev_name(device)}` : [],
  );
  return [
    ...lights.flatMap((light) => [
      write(`${light}/brightness`, "1"),
      write(`${light}/brightness`, "0"),
      write(`${light}/trigger`, "timer"),
    ]),
    ...(sleepers().length > 0 ? [write("/sys/power/state", "mem")] : []),
  ];
}

/** A GPIO interrupts on an edge, and an input that is merely read matters at either level. */
function events(): Command[] {
  const irqs = handledIrqs();
  const inputs = inspectGpios().flatMap(({ gpio, output }) => (output ? [] : gpio));
  const lines = new Set([...irqs.flatMap(({ gpio }) => gpio ?? []), ...inputs]);
  return [
    ...(syscallGate().interceptor ? WATCHED_CALLS : []),
    ...settings(),
    ...irqs.flatMap(({ irq, gpio }): Command[] =>
      gpio === undefined ? [{ verb: "irq", number: irq }] : [],
    ),
    ...[...lines].flatMap((line) =>
      [1, 0].map((level): Command => ({ verb: "gpio", line, level })),
    ),
  ];
}

/** Keeps the first few, and the last, of each family such as /dev/pad0 to /dev/pad15. */
function thinOut(files: readonly FileTarget[]): FileTarget[] {
  const family = ({ path }: FileTarget) => path.replace(/\d+/g, "#");
  const families = new Map<string, FileTarget[]>();
  for (const file of files)
    families.set(family(file), [...(families.get(family(file)) ?? []), file]);
  return files.filter((file) => {
    const members = families.get(family(file)) as FileTarget[];
    return members.indexOf(file) < FIRST_MINORS || members.at(-1) === file;
  });
}

/** Looks around the current kernel. `args` are those that the module was loaded with. */
export function discover(args: readonly string[]): Surface {
  const nodes = madeByModules(root(), []);
  const own = nodes.filter(({ name, path }) => {
    if (path.startsWith("/sys/devices/") && CLASS_FILES.test(path)) return false;
    return !path.startsWith("/sys/module/") && !(path.startsWith("/sys/") && CORE_FILES.test(name));
  });
  const devicesFirst = [...own.filter(isDevice), ...own.filter((node) => !isDevice(node))];
  return {
    modules: [...loadedModules().values()].filter(({ state }) => state === "live"),
    files: thinOut([...nodeless(nodes), ...devicesFirst.map(describe), ...parameters(args)]),
    bindings: nodes.filter(({ name }) => name === "unbind").flatMap(bindingsOf),
    events: events(),
  };
}
