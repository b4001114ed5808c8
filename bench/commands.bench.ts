// The command line, whole processes and all, against Node doing nothing.
import { execFileSync } from "node:child_process";
import { CommandLine } from "./command-line.ts";
import { compare, type Row, time } from "./measure.ts";

const STREAMED = 64 * 1024 * 1024;
const PIPE_ZEROS = `const chunk = Buffer.alloc(131072);
  for (let sent = 0; sent < ${STREAMED}; ) sent += require("fs").writeSync(1, chunk);`;

export default function rows(): Row[] {
  using cli = new CommandLine();
  const timed = (...args: string[]) => time(() => cli.kmod(...args));
  const pipe = (...args: string[]) => {
    const script = `"$@" | head -c ${STREAMED} >/dev/null`;
    return time(() =>
      execFileSync("sh", ["-c", script, "sh", process.execPath, ...args], { env: cli.env }),
    );
  };
  const againstNode = (work: string, target: number, round: () => number) =>
    compare(
      { work, baseline: "`node -e 0`", target },
      round,
      () => time(() => cli.node("-e", "0")),
      21,
    );

  cli.editMailbox();
  cli.kmod("insmod", "mailbox.ts");
  return [
    againstNode("A command on a running kernel", 1.5, () => timed("poll", "/dev/mailbox")),
    againstNode("insmod of a just-edited file", 3, () => {
      cli.kmod("rmmod", "mailbox");
      cli.editMailbox();
      return timed("insmod", "mailbox.ts");
    }),
    againstNode("insmod of a just-edited file in C", 3, () => {
      cli.kmod("rmmod", "mailbox");
      cli.editMailbox("fixtures/linux/mailbox/mailbox.c");
      return timed("insmod", "mailbox.c");
    }),
    againstNode("Cold boot and insmod, cached", 6, () => {
      cli.kmod("halt");
      return timed("insmod", "mailbox.ts");
    }),
    compare(
      { work: "`kmod cat` of 64 MiB", baseline: "a Node script that pipes as much", target: 5 },
      () => pipe(cli.launcher, "cat", "/dev/zero"),
      () => pipe("-e", PIPE_ZEROS),
    ),
  ];
}
