// One turn of editing and trying a driver, against the same turn in C under QEMU. It needs Debian's
// qemu-system-x86, linux-headers-6.12-amd64, linux-image-6.12-amd64, busybox-static and cpio.
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { CommandLine } from "./command-line.ts";
import { compare, type Row, time } from "./measure.ts";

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

  function inKmod(): void {
    cli.editMailbox();
    cli.kmod("insmod", "mailbox.ts");
    cli.kmod("write", "/dev/mailbox", "hello");
    cli.kmod("read", "/dev/mailbox", "100");
    cli.kmod("rmmod", "mailbox");
  }
  function inQemu(): void {
    fs.appendFileSync(join(guest, "mailbox.c"), "// Edited.\n");
    execFileSync("sh", ["-ec", TURN], {
      cwd: guest,
      env: { ...process.env, ...kernel },
      timeout: 300_000,
    });
  }
  const row = compare(
    {
      work: "Edit, load, use, unload",
      baseline: "the C driver, rebuilt and booted under QEMU",
      target: 1 / 30,
    },
    () => time(inKmod),
    () => time(inQemu),
    3,
  );
  return [{ ...row, detail: `${row.detail}: ${Math.round(1 / row.ratio)} times faster` }];
}
