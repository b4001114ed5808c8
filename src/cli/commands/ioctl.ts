import type { CommandOf } from "../../user/command.ts";
import { badAddressOption, FILE, modeOption, nonblockOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { parseArgument, parseRequest } from "../ioctl-arguments.ts";
import { runInKernel } from "../kernel.ts";
import { quotingOut } from "../printing.ts";

export default {
  examples: [
    `kmod ioctl /dev/mailbox "_IOR('m',1,16)" u16:0 u64:0`,
    "kmod ioctl /dev/meter METER_SET_GAIN 3",
    "kmod ioctl /dev/pad 0x40107001 ptr:hello u32:5",
  ],
  define: (command) =>
    command
      .argument("<file>", FILE)
      .argument("<cmd>", "a number, _IOWR('k',3,16), or the name of a constant in the module")
      .argument(
        "[argument...]",
        "an integer, or a struct's fields: s32:-1 u64:0 char10:abc ptr:TEXT",
      )
      .option("--compat", "call as a 32-bit program")
      .addOption(modeOption())
      .addOption(nonblockOption())
      .addOption(badAddressOption())
      .passThroughOptions(),

  run(
    session,
    [file, cmd, words]: [string, string, string[]],
    options: Partial<CommandOf<"ioctl">>,
  ) {
    const [request, argument] = [parseRequest(cmd), parseArgument(words)];
    return runInKernel(
      { ...session, out: quotingOut(session) },
      { ...options, verb: "ioctl", file, request, argument },
    );
  },
} satisfies CliCommand;
