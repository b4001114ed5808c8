// The real command line, with a kernel and a folder of its own.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export class CommandLine implements Disposable {
  readonly folder = mkdtempSync(join(tmpdir(), "kmod-bench-"));
  readonly launcher = resolve("bin/kmod");
  readonly env = { ...process.env, KMOD_HOME: join(this.folder, "home") };
  private readonly source = readFileSync("modules/mailbox.ts", "utf8");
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

  /** Writes a mailbox.ts that no cache has seen. */
  editMailbox(): void {
    const edited = this.source.replace("dropped\\n", `lost (${++this.edits})\\n`);
    writeFileSync(join(this.folder, "mailbox.ts"), edited);
  }

  [Symbol.dispose](): void {
    this.kmod("halt");
    rmSync(this.folder, { recursive: true });
  }
}
