import { Refusal } from "../../host/refusal.ts";
import {
  memoryStatistic,
  memoryStatistics,
  type StatisticsTree,
} from "../../kernel/mm/statistics.ts";
import { formatColumns } from "../../report/columns.ts";
import { nearest } from "../../user/suggest.ts";
import { jsonOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { inspect } from "../kernel.ts";
import { printJson } from "../printing.ts";

/** Each number under its dotted name. */
function leaves(tree: StatisticsTree, prefix = ""): [name: string, value: number][] {
  return Object.entries(tree).flatMap(([key, value]) =>
    typeof value === "number" ? [[prefix + key, value]] : leaves(value, `${prefix}${key}.`),
  );
}

function statistic(name: string | undefined): number | StatisticsTree {
  const found = name === undefined ? memoryStatistics() : memoryStatistic(name);
  if (found !== undefined) return found;
  const all = memoryStatistics();
  const near = nearest(`${name}`, [...Object.keys(all), ...leaves(all).map(([each]) => each)]);
  const advice = near ? `did you mean ${near}?` : "`kmod mem` lists them";
  throw new Refusal(`there is no statistic "${name}": ${advice}`);
}

export default {
  examples: ["kmod mem", "kmod mem memory.free", "kmod mem --json slab.kmalloc-64"],
  define: (command) =>
    command.argument("[name]", "one number or branch, by its dotted name").addOption(jsonOption()),

  async run(session, [name]: [string?], { json }: { json?: boolean }) {
    const found = inspect(session, () => statistic(name));
    if (json || typeof found === "number") await printJson(session, found);
    else await session.out(formatColumns(leaves(found, name && `${name}.`)));
    return 0;
  },
} satisfies CliCommand;
