import { findingToJson } from "../../report/json.ts";
import { formatFindings } from "../../report/text.ts";
import { jsonOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { inspect } from "../kernel.ts";
import { hint, printJson } from "../printing.ts";

export default {
  examples: ["kmod findings", "kmod findings --json"],
  define: (command) => command.addOption(jsonOption()),

  async run(session, _, { json }: { json?: boolean }) {
    const findings = inspect(session, (kernel) => [...kernel.findings.values()]);
    if (json) await printJson(session, { findings: findings.map(findingToJson) });
    else if (findings.length > 0) await session.out(formatFindings(findings, session.stdout));
    else hint(session, "nothing has been found since boot");
    return 0;
  },
} satisfies CliCommand;
