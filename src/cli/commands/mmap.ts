import type { CommandOf } from "../../user/command.ts";
import { MAX_TRANSFER } from "../../user/verb.ts";
import { bytesOf, FILE, integer, nonblockOption, offsetOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod mmap /dev/shared 4096", "kmod mmap --offset 4096 --write hello /dev/shared 5"],
  define: (command) =>
    command
      .argument("<file>", FILE)
      .argument("<length>", "the bytes to map and print", integer(0, MAX_TRANSFER))
      .addOption(offsetOption("where in the file the mapping starts"))
      .option("--write <text>", "store this at its start first", bytesOf)
      .addOption(nonblockOption()),
  run: (session, [file, length]: [string, number], options: Partial<CommandOf<"mmap">>) =>
    runInKernel(session, { ...options, verb: "mmap", file, length }),
} satisfies CliCommand;
