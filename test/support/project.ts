// A folder of files, and the real command line in it.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { temporaryFolder } from "./shell.ts";

export const REPOSITORY = new URL("../..", import.meta.url).pathname;

export function project(files: Record<string, string | Buffer>) {
  const cwd = temporaryFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), contents);
  }
  function sh(script: string, variables = {}) {
    const PATH = `${REPOSITORY}bin:${process.env.PATH}`;
    const env = {
      ...process.env,
      PATH,
      KMOD_HOME: join(cwd, ".home"),
      NO_COLOR: "1",
      ...variables,
    };
    const run = spawnSync("sh", ["-c", script], { cwd, env, encoding: "utf8", timeout: 110_000 });
    return { status: run.status, out: run.stdout, err: run.stderr };
  }
  return { cwd, sh, read: (name: string) => readFileSync(join(cwd, name), "utf8") };
}

export function repositoryFile(path: string) {
  return readFileSync(REPOSITORY + path, "utf8");
}
