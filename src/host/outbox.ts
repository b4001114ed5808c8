import { createHash } from "node:crypto";
import type { ModuleImage } from "../kernel/core/image.ts";
import type { Environment } from "../user/process.ts";
import { DIGEST_DIGITS } from "./differences.ts";

/** A command sleeps once it has printed this much, until a "drained" input says that it was read. */
const OUTPUT_WINDOW = 1024 * 1024;

export type Output =
  { stream: "out"; bytes: Uint8Array } | { stream: "err" | "hint"; text: string };

/** Keeps what one command prints until it is collected. */
export class Outbox implements Environment {
  items: Output[] = [];
  unread = 0;
  printed = 0;
  readonly hint?: (text: string) => void;
  private readonly hashes = { out: createHash("sha256"), err: createHash("sha256") };

  constructor(
    private readonly modules: ReadonlyMap<string, ModuleImage>,
    hints: boolean,
  ) {
    if (hints) this.hint = (text) => this.items.push({ stream: "hint", text });
  }

  get congested(): boolean {
    return this.unread >= OUTPUT_WINDOW;
  }

  /** Of both streams so far, however they were cut into pieces. */
  get digest(): string {
    const { out, err } = this.hashes;
    return out.copy().update(err.copy().digest()).digest("hex").slice(0, DIGEST_DIGITS);
  }

  out(bytes: Uint8Array): void {
    this.hashes.out.update(bytes);
    this.items.push({ stream: "out", bytes: Buffer.from(bytes) });
    this.unread += bytes.length;
    this.printed += bytes.length;
  }

  err(text: string): void {
    this.hashes.err.update(text);
    this.items.push({ stream: "err", text });
  }

  module(file: string): ModuleImage {
    const image = this.modules.get(file);
    if (!image) throw new Error(`the source of ${file} was not recorded`);
    return image;
  }
}
