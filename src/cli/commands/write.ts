import { Misuse } from "../../host/refusal.ts";
import type { CommandOf } from "../../user/command.ts";
import { MAX_TRANSFER } from "../../user/verb.ts";
import {
  appendOption,
  badAddressOption,
  bytesOf,
  FILE,
  nonblockOption,
  offsetOption,
} from "../arguments.ts";
import type { CliCommand, Session } from "../command.ts";
import { runInKernel } from "../kernel.ts";
import { hint } from "../printing.ts";

async function standardInput(session: Session): Promise<string> {
  if (session.stdin.isTerminal) hint(session, "type what to write, and end it with Ctrl-D");
  const bytes = await session.input(MAX_TRANSFER);
  if (bytes.length <= MAX_TRANSFER) return bytes.toString("latin1");
  throw new Misuse(`standard input is over the limit of ${MAX_TRANSFER >> 20} MiB for one write`);
}

export default {
  examples: ["kmod write /dev/mailbox hello", "seq 3 | kmod write --once /dev/mailbox"],
  define: (command) =>
    command
      .argument("<file>", FILE)
      .argument("[text]", "what to write, with a newline after it (default: standard input)")
      .addOption(appendOption())
      .option("-n", "add no newline")
      .option("--once", "make one write, and print its result")
      .addOption(nonblockOption())
      .addOption(offsetOption("write there, with pwrite"))
      .addOption(badAddressOption())
      .passThroughOptions(),

  async run(
    session,
    [file, text]: [string, string | undefined],
    { n, ...options }: Partial<CommandOf<"write">> & { n?: boolean },
  ) {
    const data =
      text === undefined ? await standardInput(session) : bytesOf(n ? text : `${text}\n`);
    return runInKernel(session, { ...options, verb: "write", file, data });
  },
} satisfies CliCommand;
