import { expect, it } from "vitest";
import { Machine } from "../support/machine.ts";

function findingsOf(statement) {
  const machine = new Machine();
  machine.load(`function init() {\n${statement}\nreturn 0; }`);
  return machine.findings.map(({ kind, sites, message }) => `${kind}:${sites[0].line} ${message}`);
}

it.each([
  ["param_get_int(null, null);", /^bad-argument:2 param_get_int\(\): an argument is null or miss/],
  ["nonseekable_open(5, 5);", /^bad-argument:2 nonseekable_open\(\): an argument is missing, or/],
  ["try { nonseekable_open(5, 5); } catch {}", /^bad-argument:2 nonseekable_open/],
  ["for (const node of llist_for_each(5));", /^bad-argument:2 .*llist_node, but got 5$/],
])("blames the arguments in %s", (statement, finding) => {
  expect(findingsOf(statement)).toEqual([expect.stringMatching(finding)]);
});

it.each([
  ['BigInt("x");', /Cannot convert x to a BigInt/],
  ["const f = 5; f();", /f is not a function/],
  ["const [a] = ktime_get();", /not iterable/],
  ["throw new TypeError(str_on_off(1));", /TypeError: on$/],
])("leaves the module's own exception in %s as it is", (statement, message) => {
  const [finding] = findingsOf(statement);
  expect(finding).toMatch(/^exception:2 /);
  expect(finding).toMatch(message);
});

it("leaves the memory of other kernels alone when a size is no number", () => {
  const [finding] = findingsOf("kstrtobool_from_user(null, undefined, variable(bool));");
  expect(finding).toMatch(/^bad-argument:2 /);
  expect(findingsOf('strim("x ");')).toEqual([]);
});
