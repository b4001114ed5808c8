// The command line, whole processes and all, against Node doing nothing.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { compare, type Row, time } from "./measure.ts";

const STREAMED = 64 * 1024 * 1024;
const PIPE_ZEROS = `const chunk = Buffer.alloc(131072);
  for (let sent = 0; sent < ${STREAMED}; ) sent += require("fs").writeSync(1, chunk);`;

export default function rows(): Row[] {
  execFileSync(process.execPath, ["scripts/ensure.js"]);
  const folder = mkdtempSync(join(tmpdir(), "kmod-bench-"));
  const launcher = resolve("bin/kmod");
  // Extra certificates would slow every start of Node, and so flatter the ratios.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, KMOD_HOME: join(folder, "home") };
  const node = (...args: string[]) => execFileSync(process.execPath, args, { cwd: folder, env });
  const kmod = (...args: string[]) => node(launcher, ...args);
  const pipe = (...args: string[]) => {
    const script = `"$@" | head -c ${STREAMED} >/dev/null`;
    return time(() => execFileSync("sh", ["-c", script, "sh", process.execPath, ...args], { env }));
  };
  const againstNode = (work: string, target: number, round: () => number) =>
    compare(
      { work, baseline: "`node -e 0`", target },
      round,
      () => time(() => node("-e", "0")),
      21,
    );

  const source = readFileSync("modules/mailbox.ts", "utf8");
  let edits = 0;
  function edit(): void {
    writeFileSync(join(folder, "mailbox.ts"), source.replace("dropped\\n", `lost (${++edits})\\n`));
  }

  try {
    edit();
    kmod("insmod", "mailbox.ts");
    return [
      againstNode("A command on a running kernel", 1.5, () =>
        time(() => kmod("poll", "/dev/mailbox")),
      ),
      againstNode("insmod of a just-edited file", 3, () => {
        kmod("rmmod", "mailbox");
        edit();
        return time(() => kmod("insmod", "mailbox.ts"));
      }),
      againstNode("Cold boot and insmod, cached", 6, () => {
        kmod("halt");
        return time(() => kmod("insmod", "mailbox.ts"));
      }),
      compare(
        { work: "`kmod cat` of 64 MiB", baseline: "a Node script that pipes as much", target: 5 },
        () => pipe(launcher, "cat", "/dev/zero"),
        () => pipe("-e", PIPE_ZEROS),
      ),
    ];
  } finally {
    kmod("halt");
    rmSync(folder, { recursive: true });
  }
}
