// Which paths are the emulated kernel's, which stay real, and which kmod has stand-ins for.
import { existsSync } from "node:fs";
import { installed } from "../loader/installation.ts";
import { bytesOf } from "./path-bytes.ts";

/** Real files that programs need, and may write to. docs/enter.md lists these. */
const WRITABLE =
  /^\/(dev\/(null|zero|full|random|urandom|tty|ptmx|pts|shm|fd|stdin|stdout|stderr)|proc\/(self|thread-self|\d+))(\/|$)/;
/** Those that they may only read. */
const READ_ONLY =
  /^\/(proc\/(cpuinfo|stat|loadavg|mounts|filesystems|sys\/(?!kernel\/(tainted|printk|osrelease)$)(vm|fs|net|crypto|kernel\/.+))|sys\/(devices\/system|fs\/cgroup|kernel\/mm\/transparent_hugepage))(\/|$)/;
const SYSTEM = /^\/(dev|proc|sys)(\/|$)/;
const TOOLS =
  /^(?:\/usr(?:\/local)?)?\/s?bin\/(insmod|rmmod|lsmod|modprobe|modinfo|depmod|dmesg|sudo)$/;

/** The real entries that a listing of an emulated directory also shows. */
const ALSO_LISTED: Record<string, string[]> = {
  "/dev": [
    "null",
    "zero",
    "full",
    "random",
    "urandom",
    "tty",
    "ptmx",
    "pts",
    "shm",
    "fd",
    "stdin",
    "stdout",
    "stderr",
  ],
  "/proc": ["self", "thread-self", "cpuinfo", "stat", "loadavg", "mounts", "filesystems"],
};

export function isEmulated(path: string): boolean {
  return SYSTEM.test(path) && !WRITABLE.test(path) && !READ_ONLY.test(path);
}

/** Whether a real file may be opened for writing. Even a process's own folder leads to the machine's. */
export function mayWrite(path: string): boolean {
  return !SYSTEM.test(path) || (WRITABLE.test(path) && !/^\/proc\/.*\/net\//.test(path));
}

/** Whether a real file may be made, removed, renamed, or given another mode or owner. */
export function mayChange(path: string): boolean {
  return !SYSTEM.test(path) || path.startsWith("/dev/shm/");
}

export function realEntriesOf(directory: string): string[] {
  return (ALSO_LISTED[directory] ?? []).filter((name) => existsSync(`${directory}/${name}`));
}

export class StandIns {
  private readonly modules: string;

  /** `modules` is the folder that stands for /lib/modules/RELEASE. */
  constructor(
    private readonly release: string,
    modules: string,
  ) {
    this.modules = bytesOf(modules);
  }

  /** What stands in for `path`, with how many of the names that follow it that takes as well. */
  find(path: string, next: string | undefined): [path: string, taken: number] | undefined {
    const [, tool] = TOOLS.exec(path) ?? [];
    if (tool) return [bytesOf(installed(`inside/bin/${tool}`)), 0];
    if (next === this.release && /^(\/usr)?\/lib\/modules$/.test(path)) return [this.modules, 1];
    const isKbuild =
      path === `/usr/src/linux-headers-${this.release}` ||
      path === `${this.modules}/build` ||
      path === `${this.modules}/source`;
    return isKbuild ? [bytesOf(installed("inside/kbuild")), 0] : undefined;
  }
}
