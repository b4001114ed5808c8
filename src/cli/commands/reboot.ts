import { DEFAULT_BOOT } from "../../host/host.ts";
import type { BootOptions } from "../../host/records.ts";
import { defineBootOptions, seedFromEnvironment } from "../boot-options.ts";
import type { CliCommand } from "../command.ts";

export default {
  examples: ["kmod reboot", "kmod reboot --seed 8"],
  define: (command) =>
    defineBootOptions(command)
      .option("--no-races", "do not run the data-race detector")
      .addHelpText("after", "\nAn option that is left out stays as it was."),

  async run(session, _, typed: Partial<BootOptions>) {
    const { host } = session;
    const before = host.running ? host.current(() => {})?.state.options : undefined;
    const options = { ...DEFAULT_BOOT, ...before, ...seedFromEnvironment(session), ...typed };
    host.boot({ options, records: [] });
    return 0;
  },
} satisfies CliCommand;
