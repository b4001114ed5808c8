import { describe, expect, it } from "vitest";
import { readMetrics } from "../../../src/kernel/fs/metricfs/read.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { formatPrometheus } from "../../../src/report/prometheus.ts";
import { Machine } from "../../support/machine.ts";
import { bug, DEBUG, loaded, readFrom } from "./session.ts";

const ROOT = `${DEBUG}/metricfs`;

function files(machine, name: string) {
  return ["annotations", "fields", "values", "version"].map((file) =>
    machine.cat(`${ROOT}/${name}/${file}`),
  );
}

describe("metricfs", () => {
  it("has the presence metric from boot", () => {
    expect(files(new Machine(), "metricfs_presence")).toEqual([
      "DESCRIPTION A\\ basic\\ presence\\ metric.\n",
      "value\nint\n",
      "1\n",
      "1\n",
    ]);
  });

  it("escapes the keys of a counter with two fields, in nested subsystems", () => {
    const machine =
      loaded(String.raw`const it = METRIC_EXPORT_COUNTER("m", "Two words", "a", "b", (e) => {
        METRIC_EMIT_INT(e, -(2n ** 63n), "x y", "1\n\\");
      });
      function init() { it.init(metricfs_create_subsys("b", metricfs_create_subsys("a", null))); }`);
    expect(files(machine, "a/b/m").slice(0, 3)).toEqual([
      "DESCRIPTION Two\\ words\nCUMULATIVE\n",
      "a b value\nstr str int\n",
      "x\\ y 1\\n\\\\ -9223372036854775808\n",
    ]);
  });

  it("takes its snapshot at open", () => {
    const machine = loaded(`let opens = 0;
      function init() { METRIC_EXPORT_INT("m", "", null, null, (e) => METRIC_EMIT_INT(e, ++opens, null, null)).init(null); }`);
    function* program() {
      const first = yield* sys_open(`${ROOT}/m/values`, 0);
      const second = yield* sys_open(`${ROOT}/m/values`, 0);
      return [yield* readFrom(second, 0), yield* readFrom(first, 0), yield* readFrom(first, 0)];
    }
    expect(machine.run(program())).toEqual(["2\n", "1\n", "1\n"]);
  });

  it("keeps the whole rows that fit in 64 KiB", () => {
    const machine =
      loaded(`function rows(e) { for (let i = 0; i < 100; i++) METRIC_EMIT_STR(e, "v".repeat(995), String(100 + i), null); }
      function init() { METRIC_EXPORT_STR("m", "", "k", null, rows).init(null); }`);
    expect(machine.cat(`${ROOT}/m/values`)).toHaveLength(65_000);
    expect(machine.run(readMetrics())[0]).toMatchObject({
      name: "m",
      truncated: true,
      rows: { length: 65 },
    });
  });

  it("names a row that does not fit its metric, and drops it", () => {
    const text = `function rows(e) {
      METRIC_EMIT_INT(e, 1, null, null); // BUG
    }
    function init() { METRIC_EXPORT_INT("m", "", "k", null, rows).init(null); }`;
    const machine = loaded(text);
    expect([machine.cat(`${ROOT}/m/values`), machine.found]).toEqual([
      "",
      [bug("metric-mismatch", text)],
    ]);
  });

  it("makes valid Prometheus text of any names and strings", () => {
    const machine = loaded(String.raw`function init() {
      METRIC_EXPORT_INT("9 a", "one\n# TYPE x\\", "k-1", "k.1", (e) => {
        METRIC_EMIT_INT(e, 1, 'q"} 5\n', "\x1b");
        METRIC_EMIT_INT(e, 2, 'q"} 5\n', "\x1b");
      }).init(null);
      METRIC_EXPORT_INT("9-a", "two", "__name__", null, (e) => METRIC_EMIT_INT(e, 3, "\\")).init(null);
      METRIC_EXPORT_STR("A", "three", "value", null, (e) => METRIC_EMIT_STR(e, "v", "k")).init(null);
    }`);
    expect(formatPrometheus(machine.run(readMetrics()).slice(0, 3)).split("\n")).toEqual([
      String.raw`# HELP _9_a one\n# TYPE x\\`,
      "# TYPE _9_a gauge",
      '_9_a{k_1="q\\"} 5\\n",k_1_2="\ufffd"} 2',
      "# HELP _9_a_2 two",
      "# TYPE _9_a_2 gauge",
      String.raw`_9_a_2{_name__="\\"} 3`,
      "# HELP A_info three",
      "# TYPE A_info gauge",
      'A_info{value_2="k",value="v"} 1',
      "",
    ]);
  });
});
