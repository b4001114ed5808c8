// The guest's files. Linux unpacks archives that follow one another, so the part that every
// transcript shares is packed once, and a small archive of the transcript's own goes after it.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { basename, join } from "node:path";
import { cached, inTemporaryFolder, stamp } from "./cache.ts";
import { type LinuxKernel, run } from "./installation.ts";
import { buildModules, makeProject } from "./modules.ts";

const GUEST = "scripts/linux/guest";

const inBin = (names: string): string[] => names.split(" ").map((name) => `/bin/${name}`);

/** The guest runs this machine's shell and filters, so that a transcript reads the same on kmod. */
const TOOLS = [
  ...["/sbin/insmod", "/sbin/rmmod", "/sbin/lsmod", "/bin/dmesg"],
  ...inBin("sh awk cat cmp grep head od sed seq sleep sort tail tr wc"),
];

/** A project is used as its author would use it, with real programs in place of `kmod` commands. */
const PROJECT_TOOLS = [
  ...TOOLS,
  "/sbin/modinfo",
  ...inBin("bash env echo printf dd tee stat ls mknod chmod rm ln mkdir touch cut uniq diff"),
  ...inBin("timeout basename dirname expr xargs find md5sum"),
];

function copy(from: string, to: string): void {
  fs.cpSync(from, to, { dereference: true, recursive: true });
}

function copyLibraries(program: string, root: string): void {
  // ldd fails on a script or a static program, which needs no library.
  const { stdout } = spawnSync("ldd", [program], { encoding: "utf8" });
  for (const library of stdout.match(/\/\S+/g) ?? []) copy(library, join(root, library));
}

function addTools(tools: readonly string[], folders: readonly string[], root: string): void {
  for (const tool of tools) {
    for (const folder of folders) copy(tool, join(root, folder, basename(tool)));
    copyLibraries(tool, root);
  }
}

/** An archive of what `fill` puts in an empty root. */
function archive(fill: (root: string) => void): Buffer {
  return inTemporaryFolder((root) => {
    fs.chmodSync(root, 0o755);
    fill(root);
    return run("sh", ["-ec", "find . | cpio --quiet -o -H newc -R 0:0"], { cwd: root });
  });
}

function addSystem(kernel: LinuxKernel, root: string): void {
  copy(join(GUEST, "init"), join(root, "init"));
  copy("/bin/busybox", join(root, "bin/busybox"));
  run("gcc", ["-static", "-O1", "-Wall", "-o", join(root, "bin/kmod"), join(GUEST, "kmod.c")]);
  addTools(TOOLS, ["real"], root);
  for (const module of buildModules(kernel, [join(GUEST, "board.c")])) {
    copy(module, join(root, "preload", basename(module)));
  }
  for (const packed of kernel.preload) {
    fs.writeFileSync(join(root, "preload", basename(packed, ".xz")), run("xz", ["-dc", packed]));
  }
}

function systemArchive(kernel: LinuxKernel): Buffer {
  const guest = fs.readdirSync(GUEST).map((name) => fs.readFileSync(join(GUEST, name), "utf8"));
  const key = [...[kernel.image, "/bin/busybox", ...TOOLS].map(stamp), ...guest];
  const folder = cached(key, (into) => {
    const packed = archive((root) => addSystem(kernel, root));
    fs.writeFileSync(join(into, "system.cpio"), packed);
  });
  return fs.readFileSync(join(folder, "system.cpio"));
}

/** A module takes the file name of its TypeScript port, so that commands and messages are alike. */
function addModules(kernel: LinuxKernel, folder: string, root: string): void {
  const names = fs.readdirSync(folder).filter((name) => /\.[ch]$/.test(name));
  const sources = names.sort().map((name) => join(folder, name));
  fs.mkdirSync(join(root, "case"));
  for (const module of buildModules(kernel, sources)) {
    copy(module, join(root, "case", `${basename(module, ".ko")}.ts`));
  }
}

function addProject(kernel: LinuxKernel, folder: string, root: string): void {
  const project = join(root, "case");
  copy(folder, project);
  run("chmod", ["-R", "u+w", project]);
  makeProject(kernel, project);
  const programs = run("find", [project, "-type", "f", "-executable"]).toString().split("\n");
  for (const program of programs.filter(Boolean)) copyLibraries(program, root);
  addTools(PROJECT_TOOLS, ["real", "bin", "sbin", "usr/bin"], root);
  fs.writeFileSync(join(root, "real/sudo"), '#!/bin/sh\nexec "$@"\n', { mode: 0o755 });
}

/** A guest that runs the script, with the folder's modules or its project built in /case. */
export function buildInitramfs(kernel: LinuxKernel, folder: string, script: string): Buffer {
  const own = archive((root) => {
    if (fs.existsSync(join(folder, "Makefile"))) addProject(kernel, folder, root);
    else addModules(kernel, folder, root);
    fs.writeFileSync(join(root, "script.sh"), script);
  });
  return Buffer.concat([systemArchive(kernel), own]);
}
