// Real programs under `kmod enter`, against the same work with no supervisor.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { CommandLine } from "./command-line.ts";
import { compare, type Row, time } from "./measure.ts";

const READS = 5000;
const MEBIBYTES = 256;
const ZEROS = `#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/uaccess.h>
static char zeros[1 << 20];
static ssize_t give(struct file *file, char __user *to, size_t count, loff_t *position)
{
	count = min(count, sizeof(zeros));
	return copy_to_user(to, zeros, count) ? -EFAULT : count;
}
static const struct file_operations fops = { .owner = THIS_MODULE, .read = give };
static struct miscdevice misc = { .minor = MISC_DYNAMIC_MINOR, .name = "zeros", .fops = &fops };
module_misc_device(misc);
MODULE_LICENSE("GPL");`;

/** Prints the seconds that so many round trips to a second Node process take. */
const ROUND_TRIPS = `
  const echo = 'require("net").connect("echo", function () { this.on("data", (byte) => this.write(byte)) })';
  const server = require("net").createServer((socket) => {
    let [left, start] = [${2 * READS}, 0];
    socket.on("data", (byte) => {
      if (--left === ${READS}) start = performance.now();
      if (left > 0) return socket.write(byte);
      console.log((performance.now() - start) / 1000, "s,");
      socket.end();
      server.close();
    }).write("x");
  }).listen("echo", () => require("child_process").spawn(process.execPath, ["-e", echo]));`;

export default function rows(): Row[] {
  using cli = new CommandLine();
  const { folder: cwd, env } = cli;
  const shell = (script: string): string[] => ["sh", "-c", `${script} 2>&1`];
  const inside = (...argv: string[]): string[] => [
    process.execPath,
    cli.launcher,
    "enter",
    "--",
    ...argv,
  ];
  /** The milliseconds that a program says it took, as dd does. */
  const reported = ([program = "", ...args]: string[]): number => {
    const output = execFileSync(program, args, {
      cwd,
      env: { ...env, LC_ALL: "C" },
      encoding: "utf8",
    });
    return 1000 * Number(/([\d.e-]+) s,/.exec(output)?.[1]);
  };
  const dd = (size: string, count: number): string =>
    `dd of=/dev/null bs=${size} count=${count} iflag=fullblock`;
  const source = resolve("fixtures/projects/relay/test_relay.c");
  const gcc = ["bash", "-c", `TIMEFORMAT='%R s,'; { time gcc -O2 -o program "${source}"; } 2>&1`];

  writeFileSync(join(cwd, "zeros.c"), ZEROS);
  cli.kmod("insmod", "zeros.c");
  return [
    compare(
      { work: "`kmod enter -- true`", baseline: "`node -e 0`", target: 3 },
      () => time(() => cli.kmod("enter", "--", "true")),
      () => time(() => cli.node("-e", "0")),
      21,
    ),
    compare(
      {
        work: `${READS} one-byte reads of a driver`,
        baseline: "as many round trips between two Node processes",
        target: 4,
      },
      () => reported(inside(...shell(`${dd("1", READS)} if=/dev/zeros`))),
      () => reported([process.execPath, "-e", ROUND_TRIPS]),
    ),
    compare(
      {
        work: `\`dd bs=1M\` of ${MEBIBYTES} MiB from a driver`,
        baseline: "from a pipe",
        target: 4,
      },
      () => reported(inside(...shell(`${dd("1M", MEBIBYTES)} if=/dev/zeros`))),
      () => reported(shell(`cat /dev/zero | ${dd("1M", MEBIBYTES)}`)),
    ),
    compare(
      { work: "gcc inside `kmod enter`", baseline: "outside", target: 2 },
      () => reported(inside(...gcc)),
      () => reported(gcc),
    ),
  ];
}
