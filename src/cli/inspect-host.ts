// Asks the host for something that a command wants to read, and not to print.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { callHost } from "../host/client.ts";
import { homePath, SOCKET } from "../host/home.ts";
import { Refusal } from "../host/refusal.ts";
import type { Terminal } from "../host/terminal.ts";

/** What `kmod inspect` prints, which is nothing if it may not `boot` and no kernel runs. */
export async function inspectHost(
  terminal: Terminal,
  options: string[],
  boot = false,
): Promise<string> {
  // Asking would start a host, only for it to say no.
  if (!boot && !existsSync(join(homePath(), SOCKET))) return "";
  const chunks: Buffer[] = [];
  let complaint = "";
  const status = await callHost(["inspect", ...(boot ? [] : ["--no-boot"]), ...options], {
    ...terminal,
    out: async (data) => void chunks.push(Buffer.from(data)),
    err(text) {
      complaint += text;
    },
  });
  if (status !== 0) throw new Refusal(complaint.replace(/^kmod( inspect)?: /, "").trim(), status);
  return Buffer.concat(chunks).toString();
}
