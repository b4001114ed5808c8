import { listModules } from "../../kernel/module/proc.ts";
import { module_refcount } from "../../kernel/module/references.ts";
import { jsonOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { inspect } from "../kernel.ts";
import { printJson } from "../printing.ts";

function describeModules() {
  return listModules().map((module) => ({
    name: module.name,
    size: module.size,
    refcount: module_refcount(module),
    usedBy: [...module.holders].reverse().map(({ name }) => name),
    state: module.state,
    taints: module.taints,
    file: module.image.site.source.path,
  }));
}

export default {
  examples: ["kmod lsmod"],
  define: (command) => command.addOption(jsonOption()),

  async run(session, _, { json }: { json?: boolean }) {
    const modules = inspect(session, describeModules);
    const rows = modules.map(({ name, size, refcount, usedBy }) =>
      `${name.padEnd(19)} ${String(size).padStart(8)}  ${refcount} ${usedBy.join(",")}`.trimEnd(),
    );
    if (json) await printJson(session, modules);
    else await session.out(`${["Module                  Size  Used by", ...rows].join("\n")}\n`);
    return 0;
  },
} satisfies CliCommand;
