// Tables of kernel calls, run in a module's init. What each row expects is what Linux 6.12 gives.
import { expect, it } from "vitest";
import { Machine } from "./machine.ts";

/** Shows a value as a row spells it. A boolean is C's 0 or 1, and an error pointer its errno. */
const SHOW = `function shown(value) { if (Array.isArray(value)) return value.map(shown).join(" "); if (typeof value === "boolean") return String(Number(value)); return IS_ERR(value) ? "ERR " + PTR_ERR(value) : String(value); } function formatted(format, ...args) { const text = kasprintf(GFP_KERNEL, format, ...args); const copy = string_of(text); kfree(text); return copy; }`;

/**
 * Loads a module whose init is `rows`. A line `expression ⇒ text` is checked, and any other line is
 * plain code. `top` goes above init. There must be no finding, with the race detector on.
 */
export function runRows(rows: string, top = "", options = {}) {
  const wanted = [];
  const code = rows.split("\n").map((line) => {
    const [expression, value] = line.split("⇒").map((part) => part.trim());
    if (value === undefined) return line;
    wanted.push(`${expression} ⇒ ${value}`);
    return `printk("row %d %s\\n", ${wanted.length - 1}, shown(${expression}));`;
  });
  const machine = new Machine({ races: true, ...options });
  const result = machine.load(`${SHOW} ${top}\nfunction init() {${code.join("\n")}\nreturn 0; }`);
  expectClean(machine);
  const found = machine.dmesg
    .map((line) => /^row (\d+) (.*)/.exec(line))
    .filter(Boolean)
    .map(([, row, value]) => `${wanted[row].split(" ⇒")[0]} ⇒ ${value}`);
  expect(found).toEqual(wanted);
  expect(result).toBe(0);
  return machine;
}

function expectClean({ findings }) {
  const lineAt = ({ sites: [site], sources }) => sources[site?.file]?.split("\n")[site.line - 1];
  expect(findings.map((f) => `${f.message} at ${lineAt(f)?.slice(-160)}`)).toEqual([]);
}

/** A test of rows. `after` may use the loaded module, which must then unload with no finding. */
export function table(name: string, rows: string, top = "", after = undefined) {
  it(name, () => {
    const machine = runRows(rows, top);
    after?.(machine);
    expect(machine.rmmod()).toBe(0);
    expectClean(machine);
  });
}
