import { expect, it } from "vitest";
import { runC } from "../../../support/c.ts";

it("gives a C module's metrics", () => {
  const machine = runC(
    `static struct metricfs_subsys *gate;
    static void count(struct metric_emitter *emitter) {
      char lane[] = "lane 1";
      METRIC_EMIT_INT(emitter, 1LL << 60, lane, NULL);
    }
    static void level(struct metric_emitter *emitter) { METRIC_EMIT_INT(emitter, -2, NULL, NULL); }
    static void state(struct metric_emitter *emitter) { METRIC_EMIT_STR(emitter, "open", NULL, NULL); }
    METRIC_EXPORT_COUNTER(cars, "Cars", "lane", NULL, count);
    METRIC_EXPORT_INT(depth, "Depth", NULL, NULL, level);
    METRIC_EXPORT_STR(bar, "Bar", NULL, NULL, state);
    int init(void) {
      gate = metricfs_create_subsys("gate", NULL);
      metric_init_cars(gate);
      metric_init_depth(gate);
      metric_init_bar(gate);
      return 0;
    }
    void done(void) {
      metric_exit_bar();
      metric_exit_depth();
      metric_exit_cars();
      metricfs_destroy_subsys(gate);
    }`,
    { includes: ["metricfs"] },
  );
  const read = (file) => machine.cat(`/sys/kernel/debug/metricfs/gate/${file}`);
  expect(["cars/values", "cars/annotations", "depth/values", "bar/values"].map(read)).toEqual([
    "lane\\ 1 1152921504606846976\n",
    "DESCRIPTION Cars\nCUMULATIVE\n",
    "-2\n",
    "open\n",
  ]);
  expect([machine.rmmod(), machine.found]).toEqual([0, []]);
});
