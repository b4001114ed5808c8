// Streaming a RAM disk through the block layer, the host and the client, whole processes and all.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { compare, type Row, time } from "./measure.ts";

const MIB = 1024 * 1024;
const STREAMED = 64 * MIB;
const FROM_MEMORY = `const store = Buffer.alloc(${STREAMED});
  for (let at = 0; at < store.length; )
    at += require("fs").writeSync(1, store, at, Math.min(131072, store.length - at));`;
const PEAK_PROBE = `data:text/javascript,import fs from "node:fs";
  process.on("exit", () => fs.writeFileSync("peak", String(process.resourceUsage().maxRSS)))`;

export default function rows(): Row[] {
  execFileSync(process.execPath, ["scripts/ensure.js"]);
  const cwd = mkdtempSync(join(tmpdir(), "kmod-bench-"));
  const launcher = resolve("bin/kmod");
  const env = { ...process.env, KMOD_HOME: join(cwd, "home") };
  const kmod = (...args: string[]) =>
    execFileSync(process.execPath, [launcher, ...args], { cwd, env });

  /** Runs Node with its output in a pipe, and makes sure that all of it came. */
  function pipe(bytes: number, ...args: string[]): void {
    const command = ["-c", '"$@" | wc -c', "sh", process.execPath, ...args];
    const counted = Number(execFileSync("sh", command, { cwd, env, encoding: "utf8" }));
    if (counted !== bytes) throw new Error(`${counted} bytes came, not ${bytes}`);
  }

  /** Loads a disk of this size, and gives the MiB that a client needs to stream it. */
  function clientPeak(bytes: number): number {
    kmod("reboot");
    kmod("modprobe", "ramdisk", `kib=${bytes / 1024}`);
    pipe(bytes, "--import", PEAK_PROBE, launcher, "cat", "/dev/ramdisk0");
    return Number(readFileSync(join(cwd, "peak"), "utf8")) / 1024;
  }

  try {
    const [large, small] = [clientPeak(4 * STREAMED), clientPeak(STREAMED)];
    return [
      compare(
        {
          work: "`kmod cat` of a 64 MiB RAM disk",
          baseline: "a Node script that pipes as much from memory",
          target: 5,
        },
        () => time(() => pipe(STREAMED, launcher, "cat", "/dev/ramdisk0")),
        () => time(() => pipe(STREAMED, "-e", FROM_MEMORY)),
      ),
      {
        work: "The client's peak memory for a 256 MiB disk",
        baseline: "that for 64 MiB",
        ratio: large / small,
        target: 1.25,
        detail: `${large.toFixed(0)} MiB against ${small.toFixed(0)} MiB`,
      },
    ];
  } finally {
    kmod("halt");
    rmSync(cwd, { recursive: true });
  }
}
