// Asks the host for something that a command wants to read, and not to print.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { callHost } from "../host/client.ts";
import { homePath, SOCKET } from "../host/home.ts";
import { Refusal } from "../host/refusal.ts";
import type { Terminal } from "../host/terminal.ts";
import { captureOutput } from "./printing.ts";

/** What `kmod inspect` prints, which is nothing if it may not `boot` and no kernel runs. */
export async function inspectHost(
  terminal: Terminal,
  options: string[],
  boot = false,
): Promise<string> {
  // Asking would start a host, only for it to say no.
  if (!boot && !existsSync(join(homePath(), SOCKET))) return "";
  const argv = ["inspect", ...(boot ? [] : ["--no-boot"]), ...options];
  let complaint = "";
  function err(words: string): void {
    complaint += words;
  }
  const { status, text } = await captureOutput((out) => callHost(argv, { ...terminal, out, err }));
  if (status !== 0) throw new Refusal(complaint.replace(/^kmod( inspect)?: /, "").trim(), status);
  return text;
}
