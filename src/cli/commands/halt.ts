import type { CliCommand } from "../command.ts";

export default {
  examples: ["kmod halt"],
  async run({ host }) {
    host.halt();
    return 0;
  },
} satisfies CliCommand;
