// The real command line, with a kernel and a folder of its own.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";

export class CommandLine implements Disposable {
  readonly folder = mkdtempSync(join(tmpdir(), "kmod-bench-"));
  readonly launcher = resolve("bin/kmod");
  readonly env = { ...process.env, KMOD_HOME: join(this.folder, "home") };
  private edits = 0;

  constructor() {
    execFileSync(process.execPath, ["scripts/ensure.js"]);
  }

  node(...args: string[]): void {
    execFileSync(process.execPath, args, { cwd: this.folder, env: this.env });
  }

  kmod(...args: string[]): void {
    this.node(this.launcher, ...args);
  }

  /** Writes a mailbox.ts or a mailbox.c that no cache has seen. */
  editMailbox(original = "modules/mailbox.ts"): void {
    const edited = readFileSync(original, "utf8").replace(
      "dropped\\n",
      `lost (${++this.edits})\\n`,
    );
    writeFileSync(join(this.folder, basename(original)), edited);
  }

  [Symbol.dispose](): void {
    this.kmod("halt");
    rmSync(this.folder, { recursive: true });
  }
}
