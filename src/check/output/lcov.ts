// Coverage as an lcov tracefile, which editors and CI services read.

import { oneLine } from "../../report/text.ts";
import type { FileCoverage } from "../coverage.ts";
import type { CheckReport } from "./report.ts";

function totals(prefix: string, counted: readonly { hits: number }[]): string[] {
  return [
    `${prefix}F:${counted.length}`,
    `${prefix}H:${counted.filter(({ hits }) => hits > 0).length}`,
  ];
}

function record({ file, functions, branches, lines }: FileCoverage): string[] {
  // Names have to differ, and many of a driver's functions are called `read`.
  const named = functions.map((each, index) => {
    const repeated = functions.findIndex(({ name }) => name === each.name) < index;
    return { ...each, name: repeated ? `${each.name}_${index}` : each.name };
  });
  return [
    "TN:",
    `SF:${file}`,
    ...named.map(({ line, name }) => `FN:${line},${name}`),
    ...named.map(({ hits, name }) => `FNDA:${hits},${name}`),
    ...totals("FN", functions),
    ...branches.map(({ line, hits }, index) => `BRDA:${line},0,${index},${hits}`),
    ...totals("BR", branches),
    ...lines.map(({ line, hits }) => `DA:${line},${hits}`),
    ...totals("L", lines),
    "end_of_record",
  ];
}

export function formatLcov({ files }: CheckReport): string {
  return files
    .flatMap(({ coverage }) => coverage.flatMap(record))
    .map((line) => `${oneLine(line)}\n`)
    .join("");
}
