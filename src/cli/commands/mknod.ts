import { Argument } from "commander";
import { integer } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod mknod /dev/pad c 240 0"],
  define: (command) =>
    command
      .argument("<path>", "a path in the emulated kernel")
      .addArgument(new Argument("<type>", "a character or a block device").choices(["c", "b"]))
      .argument("<major>", "as /proc/devices shows it", integer(0, 0xfff))
      .argument("<minor>", "which of the driver's devices", integer(0, 0xfffff)),
  run: (session, [path, type, major, minor]: [string, "c" | "b", number, number]) =>
    runInKernel(session, { verb: "mknod", path, type, major, minor }),
} satisfies CliCommand;
