import { DEFAULT_BOOT } from "../../host/host.ts";
import type { BootOptions } from "../../host/records.ts";
import { Refusal } from "../../host/refusal.ts";
import { defineBootOptions, seedFromEnvironment } from "../boot-options.ts";
import type { CliCommand } from "../command.ts";
import { notifier } from "../printing.ts";

export default {
  examples: ["kmod boot --seed 7 --clock manual", "kmod boot --cpus 4 --memory 16M --races"],
  define: defineBootOptions,

  async run(session, _, typed: Partial<BootOptions>) {
    const wanted = { ...seedFromEnvironment(session), ...typed };
    const present = session.host.current(notifier(session))?.state.options;
    if (!present) session.host.boot({ options: { ...DEFAULT_BOOT, ...wanted }, records: [] });
    else if (Object.entries(wanted).some(([key, value]) => present[key as never] !== value)) {
      throw new Refusal("a kernel is already running, with other options: use `kmod reboot`");
    }
    return 0;
  },
} satisfies CliCommand;
