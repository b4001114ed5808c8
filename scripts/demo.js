// `npm start`: loads a driver into a private kernel, uses it, and unloads it.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const COMMANDS = [
  "kmod insmod modules/mailbox.ts",
  "kmod cat /proc/modules",
  "kmod write /dev/mailbox 'hello, kernel'",
  "kmod write /dev/mailbox 'nobody reads this'",
  "kmod ioctl /dev/mailbox MAILBOX_STATS u16:0 u64:0",
  "kmod read /dev/mailbox 100",
  "kmod rmmod mailbox",
  "kmod dmesg",
];

const cwd = fileURLToPath(new URL("..", import.meta.url));
const script = 'for line; do printf "$ %s\\n" "$line"; eval "$line" || exit; done';
const args = ["bin/kmod", "run", "--", "sh", "-c", script, "demo", ...COMMANDS];
process.exitCode = spawnSync(process.execPath, args, { cwd, stdio: "inherit" }).status ?? 1;
if (process.exitCode === 0)
  console.log(`\nTo go on by hand: export PATH="${cwd}bin:$PATH"; kmod help`);
