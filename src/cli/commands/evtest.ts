import type { CommandOf } from "../../user/command.ts";
import { integer } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";
import { quotingOut } from "../printing.ts";

export default {
  examples: ["kmod evtest /dev/input/event0", "kmod evtest --quiet --count 4 fd:3"],
  define: (command) =>
    command
      .argument("<device>", "a node in /dev/input, or fd:N")
      .option(
        "-n, --count <events>",
        "stop after so many events; each SYN_REPORT is one",
        integer(0, Number.MAX_SAFE_INTEGER),
      )
      .option("-q, --quiet", "leave out the description of the device")
      .option("--grab", "keep its events from every other reader"),
  run: (session, [file]: [string], options: Partial<CommandOf<"evtest">>) =>
    runInKernel({ ...session, out: quotingOut(session) }, { ...options, verb: "evtest", file }),
} satisfies CliCommand;
