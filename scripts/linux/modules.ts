// Builds C modules with Linux's own build system.
import * as fs from "node:fs";
import { basename, delimiter, join } from "node:path";
import { cached, inTemporaryFolder, stamp } from "./cache.ts";
import { type LinuxKernel, run } from "./installation.ts";

/** Debugging information takes time to make, and no transcript shows it. */
const MAKE_FLAGS = ["-s", "CONFIG_DEBUG_INFO_BTF_MODULES=", "KCFLAGS=-g0"];

/** Builds what the folder's Kbuild file lists. */
export function makeModules(kernel: LinuxKernel, folder: string): void {
  run("make", [...MAKE_FLAGS, "-j2", "-C", kernel.build, `M=${folder}`, "modules"]);
}

/** Makes a module of each NAME.c among the sources, and gives the path of each NAME.ko. */
export function buildModules(kernel: LinuxKernel, sources: readonly string[]): string[] {
  const names = sources.filter((path) => path.endsWith(".c")).map((path) => basename(path, ".c"));
  if (names.length === 0) return [];
  const texts = sources.flatMap((path) => [basename(path), fs.readFileSync(path, "latin1")]);
  const built = cached([stamp(kernel.image), ...MAKE_FLAGS, ...texts], (into) =>
    inTemporaryFolder((folder) => {
      for (const path of sources) fs.copyFileSync(path, join(folder, basename(path)));
      fs.writeFileSync(
        join(folder, "Kbuild"),
        names.map((name) => `obj-m += ${name}.o\n`).join(""),
      );
      makeModules(kernel, folder);
      for (const name of names) fs.copyFileSync(`${folder}/${name}.ko`, `${into}/${name}.ko`);
    }),
  );
  return names.map((name) => join(built, `${name}.ko`));
}

/** Runs a project's own `make`, with a `uname` that names the guest's kernel. */
export function makeProject(kernel: LinuxKernel, folder: string): void {
  inTemporaryFolder((bin) => {
    fs.writeFileSync(join(bin, "uname"), `#!/bin/sh\necho ${kernel.release}\n`, { mode: 0o755 });
    const env = { ...process.env, PATH: bin + delimiter + process.env.PATH, PWD: folder };
    run("make", MAKE_FLAGS, { cwd: folder, env });
  });
}
