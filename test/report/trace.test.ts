import { expect, it } from "vitest";
import { formatChromeTrace } from "../../src/report/trace.ts";

/** Each record is `KIND PHASE NAME DEPTH`. */
function slicesOf(...records: string[]) {
  const parsed = records.map((record, time) => {
    const [kind, phase, name, depth] = record.split(" ");
    return { kind, phase, name, depth: Number(depth), time, pid: 7, comm: "cat", cpu: 0 };
  });
  const { traceEvents } = JSON.parse(formatChromeTrace(parsed));
  return traceEvents.flatMap(({ ph, name }) => (ph === "M" ? [] : `${ph} ${name}`)).join(", ");
}

it("ends the calls and locks that are open where the trace stops", () => {
  expect(slicesOf("syscalls begin read 0", "functions begin show 1", "locks begin m 2")).toBe(
    "B read, B show, b m, E show, E read, e m",
  );
});

it("ends the calls that an oops left, and drops the end of one that it never saw begin", () => {
  expect(
    slicesOf(
      "functions end old 0",
      "syscalls begin read 0",
      "syscalls begin close 0",
      "syscalls end close 0",
    ),
  ).toBe("B read, E read, B close, E close");
});
