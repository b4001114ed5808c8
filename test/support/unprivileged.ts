// Runs kmod as an ordinary user, so that a test of `kmod enter` can do no harm if it fails.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, onTestFinished } from "vitest";

export const REPOSITORY = new URL("../..", import.meta.url).pathname;
const NOBODY = 65534;
const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};

let copy: string | undefined;

/** The folders with `kmod` and `node` in them. They are copies if that user cannot reach ours. */
function programs() {
  const version = [join(REPOSITORY, "bin/kmod"), "--version"];
  if (!copy && spawnSync(process.execPath, version, { ...user, cwd: "/" }).status === 0) {
    return [join(REPOSITORY, "bin"), dirname(process.execPath)];
  }
  if (!copy) {
    copy = mkdtempSync(join(tmpdir(), "kmod-installed-"));
    chmodSync(copy, 0o755);
    const needed = ["bin", "dist", "include", "inside", "modules", "package.json"];
    const packages = ["koffi", "@koromix", "@babel"].map((name) => `node_modules/${name}`);
    for (const path of [...needed, ...packages]) {
      cpSync(join(REPOSITORY, path), join(copy, path), { recursive: true, dereference: true });
    }
    cpSync(process.execPath, join(copy, "bin/node"));
    spawnSync("chmod", ["-R", "a+rX", copy]);
  }
  return [join(copy, "bin")];
}

let path: string | undefined;

afterAll(() => {
  if (copy) rmSync(copy, { recursive: true });
  copy = path = undefined;
});

/** A folder and a kernel of that user's own, which last for one test. */
export class Workplace {
  readonly folder = mkdtempSync(join(tmpdir(), "kmod-enter-"));
  readonly home = join(this.folder, "home");
  private readonly options;

  /** `fixture` is copied in, and `files` are written. */
  constructor(fixture?: string, files = {}, whenFinished = onTestFinished) {
    if (fixture) cpSync(join(REPOSITORY, fixture), this.folder, { recursive: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(join(this.folder, name), text);
    if (user.uid) spawnSync("chown", ["-R", `${NOBODY}:${NOBODY}`, this.folder]);
    path ??= [...programs(), "/usr/local/bin", "/usr/bin", "/bin"].join(":");
    const { folder, home } = this;
    const env = { PATH: path, HOME: folder, TMPDIR: folder, TESTDIR: folder, KMOD_HOME: home };
    this.options = { ...user, cwd: folder, env: { ...env, LC_ALL: "C" } };
    whenFinished(async () => {
      await this.outside("kmod halt");
      rmSync(folder, { recursive: true, force: true });
    });
  }

  /** Starts a shell command. Its `output` grows with both streams, and `status` settles at its end. */
  start(command: string, ...args: string[]) {
    const script = `exec 2>&1; ${command}`;
    const stdio = ["ignore", "pipe", "inherit"];
    const child = spawn("sh", ["-c", script, "sh", ...args], { ...this.options, stdio });
    const running = { child, output: "", status: once(child, "close").then(([status]) => status) };
    child.stdout.on("data", (chunk) => (running.output += chunk.toString("latin1")));
    return running;
  }

  startInside(script: string, shell = "sh") {
    return this.start(`exec kmod enter -- ${shell} -c "$1"`, script);
  }

  async outside(command: string) {
    return finished(this.start(command));
  }

  async inside(script: string, shell = "sh") {
    return finished(this.startInside(script, shell));
  }
}

/** What it printed, with any status but 0 in brackets after that. */
async function finished(running) {
  const status = await running.status;
  return running.output + (status === 0 ? "" : `[${status}]`);
}
