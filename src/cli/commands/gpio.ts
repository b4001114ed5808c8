import { Argument } from "commander";
import { Misuse } from "../../host/refusal.ts";
import { integer } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

const natural = integer(0, Number.MAX_SAFE_INTEGER);

export default {
  examples: ["kmod gpio set 17 1", "kmod gpio get 4"],
  define: (command) =>
    command
      .addArgument(
        new Argument("<action>", "read a line, or drive an input").choices(["get", "set"]),
      )
      .argument("<line>", "from 0 to 31; line N interrupts on IRQ 80+N", natural)
      .argument("[level]", "0 or 1, for set", natural),

  run(session, [action, line, level]: ["get" | "set", number, number?]) {
    if (action === "set" && level === undefined) throw new Misuse("set needs a level, 0 or 1");
    if (action === "get" && level !== undefined) throw new Misuse("get takes no level");
    return runInKernel(session, { verb: "gpio", line, level });
  },
} satisfies CliCommand;
