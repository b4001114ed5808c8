// What the recorder needs of this machine: a Linux 6.12 to boot, and programs to run.
import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { delimiter, join } from "node:path";

/** A failure whose message says it all, so that no stack trace is shown. */
export class RecorderError extends Error {}

export interface LinuxKernel {
  /** As `uname -r` gives it. */
  readonly release: string;
  /** The folder that modules are built against. */
  readonly build: string;
  readonly image: string;
  /** Compressed modules for what kmod has built in. */
  readonly preload: readonly string[];
}

const STOCK_MODULES = ["drivers/input/evdev", "sound/soundcore"];

/** Debian's package for each program. A bare name is looked for on PATH. */
const PACKAGES = {
  "qemu-system-x86_64": "qemu-system-x86",
  gcc: "gcc",
  make: "make",
  cpio: "cpio",
  xz: "xz-utils",
  "/usr/include/stdio.h": "libc6-dev",
  "/bin/busybox": "busybox-static",
  "/sbin/insmod": "kmod",
};

function isInstalled(program: string): boolean {
  const folders = program.startsWith("/") ? [""] : (process.env.PATH ?? "").split(delimiter);
  return folders.some((folder) => fs.existsSync(join(folder, program)));
}

/** The releases of Debian's 6.12 whose headers are installed, newest first. */
function releasesWithHeaders(root: string): string[] {
  const sources = join(root, "usr/src");
  return (fs.existsSync(sources) ? fs.readdirSync(sources) : [])
    .flatMap((name) => /^linux-headers-(6\.12\.[^-]*-amd64)$/.exec(name)?.[1] ?? [])
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
}

function stockRelease(root: string): string | undefined {
  return releasesWithHeaders(root).find((each) => fs.existsSync(`${root}boot/vmlinuz-${each}`));
}

export function missingPrograms(): string[] {
  return Object.entries(PACKAGES).flatMap(([program, name]) => (isInstalled(program) ? [] : name));
}

/** What to install for `stockKernel`, and to boot it. */
export function missingPackages(root = "/"): string[] {
  const programs = missingPrograms();
  if (stockRelease(root)) return programs;
  const [release] = releasesWithHeaders(root);
  if (release) return [...programs, `linux-image-${release}`];
  return [...programs, "linux-headers-6.12-amd64", "linux-image-6.12-amd64"];
}

export function stockKernel(): LinuxKernel {
  const release = stockRelease("/");
  if (!release) throw new RecorderError("Debian's Linux 6.12 is not installed");
  return {
    release,
    build: `/usr/src/linux-headers-${release}`,
    image: `/boot/vmlinuz-${release}`,
    preload: STOCK_MODULES.map((name) => `/lib/modules/${release}/kernel/${name}.ko.xz`),
  };
}

/** A kernel that was built from source in this folder. */
export function builtKernel(build: string): LinuxKernel {
  const image = join(build, "arch/x86/boot/bzImage");
  if (!fs.existsSync(image)) throw new RecorderError(`there is no kernel image at ${image}`);
  const release = fs.readFileSync(join(build, "include/config/kernel.release"), "utf8").trim();
  return { release, build, image, preload: [] };
}

/** Gives the program's output. Its errors, such as a compiler's, go straight to the terminal. */
export function run(program: string, args: string[], options: SpawnSyncOptions = {}): Buffer {
  const { error, status, signal, stdout } = spawnSync(program, args, {
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: Number.POSITIVE_INFINITY,
    ...options,
  });
  if (error) throw new RecorderError(`${program} failed: ${error.message}`);
  if (status !== 0)
    throw new RecorderError(`${program} failed with ${signal ?? `status ${status}`}`);
  return stdout as Buffer;
}
