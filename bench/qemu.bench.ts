// One turn of editing and trying a driver, against the same turn in C under QEMU. It needs the
// packages that docs/recording.md lists.
import * as fs from "node:fs";
import { join } from "node:path";
import { missingPackages, run, stockKernel } from "../scripts/linux/installation.ts";
import { makeModules } from "../scripts/linux/modules.ts";
import { boot } from "../scripts/linux/qemu.ts";
import { CommandLine } from "./command-line.ts";
import { compare, type Row, time } from "./measure.ts";

const COMMANDS = [
  "insmod mailbox.ts",
  "write /dev/mailbox hello",
  "read /dev/mailbox 100",
  "rmmod mailbox",
];

const PACK = "printf '%s\\n' init busybox mailbox.ko | cpio --quiet -o -H newc >initrd";

export default function rows(): Row[] {
  const missing = missingPackages();
  if (missing.length > 0) {
    console.error(`Left out the QEMU rows, which need these packages: ${missing.join(" ")}`);
    return [];
  }
  const kernel = stockKernel();
  using cli = new CommandLine();
  const guest = join(cli.folder, "guest");
  fs.cpSync("bench/qemu", guest, { recursive: true });
  fs.copyFileSync("fixtures/linux/mailbox/mailbox.c", join(guest, "mailbox.c"));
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
    makeModules(kernel, guest);
    run("sh", ["-ec", PACK], { cwd: guest });
    if (!boot(kernel, guest).console.includes("delivered-in-the-guest")) {
      throw new Error("the guest did not deliver the message");
    }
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
