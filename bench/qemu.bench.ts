// One turn of editing and trying a driver, against the same turn in C under QEMU. On Debian 12 it
// needs qemu-system-x86, busybox-static, cpio, and a linux-image-6.12 with its linux-headers.
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { CommandLine } from "./command-line.ts";
import { compare, type Row, time } from "./measure.ts";

const COMMANDS = [
  "insmod mailbox.ts",
  "write /dev/mailbox hello",
  "read /dev/mailbox 100",
  "rmmod mailbox",
];

const TURN = `
  make -s -j2 -C "$HEADERS" M="$PWD" CONFIG_DEBUG_INFO_BTF_MODULES= KCFLAGS=-g0 modules
  printf '%s\\n' init busybox mailbox.ko | cpio --quiet -o -H newc >initrd
  qemu-system-x86_64 -m 1G -smp 2 -display none -nic none -no-reboot -serial file:console \\
    -kernel "$IMAGE" -initrd initrd -append "console=ttyS0 quiet panic=-1"
  grep -q delivered-in-the-guest console`;

function installedKernel(): { HEADERS: string; IMAGE: string } | undefined {
  if (spawnSync("sh", ["-c", "command -v qemu-system-x86_64 && command -v cpio"]).status !== 0)
    return;
  if (!["/usr/src", "/bin/busybox"].every(fs.existsSync)) return;
  const headers = fs
    .readdirSync("/usr/src")
    .find((name) => /^linux-headers-6\.12\..*-amd64$/.test(name));
  const IMAGE = `/boot/${headers?.replace("linux-headers", "vmlinuz")}`;
  return headers && fs.existsSync(IMAGE) ? { HEADERS: `/usr/src/${headers}`, IMAGE } : undefined;
}

export default function rows(): Row[] {
  const kernel = installedKernel();
  if (!kernel) {
    console.error("Left out the QEMU row: bench/qemu.bench.ts lists the packages that it needs.");
    return [];
  }
  using cli = new CommandLine();
  const guest = join(cli.folder, "guest");
  fs.cpSync("bench/qemu", guest, { recursive: true });
  fs.copyFileSync("/bin/busybox", join(guest, "busybox"));
  fs.writeFileSync(join(guest, "Kbuild"), "obj-m := mailbox.o\n");

  function inFourCommands(): void {
    cli.editMailbox();
    for (const line of COMMANDS) cli.kmod(...line.split(" "));
  }
  function inOneShell(): void {
    cli.editMailbox();
    cli.kmod("shell", "-c", COMMANDS.join("; "));
  }
  function inQemu(): void {
    fs.appendFileSync(join(guest, "mailbox.c"), "// Edited.\n");
    execFileSync("sh", ["-ec", TURN], {
      cwd: guest,
      env: { ...process.env, ...kernel },
      timeout: 300_000,
    });
  }
  function row(how: string, turn: () => void): Row {
    const work = `Edit, load, use, unload, ${how}`;
    const baseline = "the C driver, rebuilt and booted under QEMU";
    const found = compare(
      { work, baseline, target: 1 / 30 },
      () => time(turn),
      () => time(inQemu),
      3,
    );
    return { ...found, detail: `${found.detail}: ${Math.round(1 / found.ratio)} times faster` };
  }
  return [row("as four commands", inFourCommands), row("in one `kmod shell -c`", inOneShell)];
}
