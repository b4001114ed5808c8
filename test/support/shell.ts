// kmod's commands in this process, with a host of their own and a folder for modules.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "shell-quote";
import { onTestFinished } from "vitest";
import { execute } from "../../src/cli/execute.ts";
import { runLocally } from "../../src/cli/local.ts";
import { hostCommand } from "../../src/cli/table.ts";
import { Host } from "../../src/host/host.ts";
import { moduleText } from "./machine.ts";

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "kmod-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A module whose /dev/test has these file operations. */
export function device(operations: string, top = "") {
  return `${top}
    const fops = { owner: THIS_MODULE, ${operations} };
    const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "test", fops });
    const init = () => misc_register(misc);
    const exit = () => misc_deregister(misc);`;
}

export class Shell {
  readonly cwd = temporaryFolder();
  readonly home = join(this.cwd, "home");
  host: Host;

  constructor() {
    mkdirSync(this.home);
    this.host = new Host(this.home);
    onTestFinished(() => this.host.halt());
  }

  /** As if the host had been killed: all that is left of it is its files. */
  killHost() {
    this.host.current(() => {})?.stop(new Error("killed"));
    this.host = new Host(this.home);
  }

  /** Writes NAME.ts: see `moduleText`. */
  module(body: string, name = "test") {
    writeFileSync(join(this.cwd, `${name}.ts`), moduleText(body, name));
  }

  async load(body: string) {
    this.module(body);
    const { status, err } = await this.run("insmod test.ts");
    if (status !== 0) throw new Error(err);
  }

  async run(line: string | string[], { terminal = false, input = "", ...overrides }: any = {}) {
    const argv = typeof line === "string" ? parse(line) : line;
    const chunks = [];
    let err = "";
    const stream = { isTerminal: terminal, colour: false };
    const session = {
      ...{ cwd: this.cwd, host: this.host, signal: new AbortController().signal },
      ...{ stdin: { ...stream, isTerminal: false }, stdout: stream, stderr: stream },
      out: async (data) => void chunks.push(Buffer.from(data)),
      err: (text) => void (err += text),
      input: async () => Buffer.from(input, "latin1"),
      ...overrides,
    };
    const entry = hostCommand(argv);
    const status = await (entry ? execute(argv, entry, session) : runLocally(argv, session));
    return { status, out: Buffer.concat(chunks).toString(), err };
  }

  /** The output of commands that must succeed in silence. */
  async ok(...lines: string[]) {
    let all = "";
    for (const line of lines) {
      const { status, out, err } = await this.run(line);
      if (status !== 0 || err !== "") throw new Error(`kmod ${line}: [${status}] ${err}`);
      all += out;
    }
    return all;
  }

  async json(line: string) {
    return JSON.parse(await this.ok(`${line} --json`));
  }
}
