// A file that a command is told to write. A slip of the hand must not cost the user another file.
import * as fs from "node:fs";
import { dirname } from "node:path";
import { Option } from "commander";
import { causeOf, Refusal } from "../host/refusal.ts";
import type { Terminal } from "../host/terminal.ts";
import { destinationOf, replaceFile } from "../report/replace-file.ts";
import { realMachinePath, STREAM_PATH } from "./kernel-paths.ts";

const SAMPLE_BYTES = 256;

export interface FileKind {
  /** "a saved kernel". */
  readonly name: string;
  /** How one begins. */
  readonly opening: RegExp;
}

export function forceOption({ name }: FileKind): Option {
  return new Option("--force", `replace the file even if it is not ${name}`);
}

/** Its first ASCII characters, in whatever encoding an editor has left them. */
function openingOf(path: string): string {
  const bytes = Buffer.alloc(SAMPLE_BYTES);
  const fd = fs.openSync(path, "r");
  try {
    return bytes.toString("latin1", 0, fs.readSync(fd, bytes)).replace(/[\0\x80-\xff]/g, "");
  } finally {
    fs.closeSync(fd);
  }
}

export class OutputFile {
  private readonly path: string;

  /** It throws a Refusal if the file may not be written, so make it before the work is done. */
  constructor(
    private readonly terminal: Terminal,
    private readonly file: string,
    private readonly kind: FileKind,
    private readonly force = false,
  ) {
    this.path = realMachinePath(file, terminal.cwd);
    this.attempt(() => this.examine());
  }

  async write(text: string): Promise<void> {
    // The host's own streams are not the user's.
    if (/\/(stdout|fd\/1)$/.test(this.stream)) return this.terminal.out(text);
    if (/\/(stderr|fd\/2)$/.test(this.stream)) return this.terminal.err(text);
    // It may have changed while the work was done.
    this.attempt(() =>
      (this.examine() === "replace" ? replaceFile : fs.writeFileSync)(this.path, text),
    );
  }

  private get stream(): string {
    return STREAM_PATH.test(this.path) ? this.path : "";
  }

  private examine(): "replace" | "write in place" {
    const { path, kind } = this;
    if (this.stream) {
      const isOwn = !("host" in this.terminal) || /\/(stdout|stderr|[12])$/.test(path);
      if (!isOwn) throw new Error("the host cannot reach this descriptor: name a file");
      return "write in place";
    }
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error("Is a directory");
    if (stats) fs.accessSync(path, fs.constants.W_OK);
    if (stats && !stats.isFile()) return "write in place";
    if (stats?.size && !this.force && !kind.opening.test(openingOf(path))) {
      throw new Error(`it exists and is not ${kind.name}. Choose another name, or add --force`);
    }
    try {
      fs.accessSync(dirname(destinationOf(path)), fs.constants.W_OK);
      return "replace";
    } catch (error) {
      if (!stats) throw error;
      return "write in place";
    }
  }

  private attempt(work: () => unknown): void {
    try {
      work();
    } catch (error) {
      throw new Refusal(`${this.file}: ${causeOf(error)}`);
    }
  }
}
