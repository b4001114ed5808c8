// Counts the people who pass each gate, and exports the counts as metrics.
//
//   kmod modprobe tollgate
//   kmod write /sys/kernel/debug/tollgate 1
//   kmod cat /sys/kernel/debug/metricfs/tollgate/passes/values
//   kmod metrics --prometheus
import {
  array,
  atomic_inc,
  atomic_read,
  atomic_t,
  DEFINE_DEBUGFS_ATTRIBUTE,
  debugfs_create_file_unsafe,
  debugfs_remove,
  defineModule,
  type dentry,
  ENODEV,
  ENOMEM,
  METRIC_EMIT_INT,
  METRIC_EMIT_STR,
  METRIC_EXPORT_COUNTER,
  METRIC_EXPORT_INT,
  METRIC_EXPORT_STR,
  metricfs_create_subsys,
  metricfs_destroy_subsys,
  type metricfs_subsys,
  variable,
} from "kmod";

const GATES = ["north", "south side"];

const passes = variable(array(atomic_t, GATES.length));

// A metric with one field has a row for each key. Its callback runs as `values` is opened.
const passes_metric = METRIC_EXPORT_COUNTER("passes", "People let through.", "gate", null, (e) => {
  for (const [i, gate] of GATES.entries()) METRIC_EMIT_INT(e, atomic_read(passes[i]), gate, null);
});

const gates_metric = METRIC_EXPORT_INT("gates", "Gates in service.", null, null, (e) =>
  METRIC_EMIT_INT(e, GATES.length, null, null),
);

const model_metric = METRIC_EXPORT_STR("model", "The make of the gates.", null, null, (e) =>
  METRIC_EMIT_STR(e, "Tripod 3", null, null),
);

const metrics = [passes_metric, gates_metric, model_metric];

function pass(_data: unknown, gate: bigint): number {
  if (gate >= GATES.length) return -ENODEV;
  atomic_inc(passes[Number(gate)]);
  return 0;
}

const pass_fops = DEFINE_DEBUGFS_ATTRIBUTE(null, pass, "%llu\n");

let subsys: metricfs_subsys | null = null;
let control: dentry;

export default defineModule({
  name: "tollgate",
  license: "GPL",
  description: "Counters in metricfs",

  init() {
    subsys = metricfs_create_subsys("tollgate", null);
    if (!subsys) return -ENOMEM;
    for (const each of metrics) each.init(subsys);
    control = debugfs_create_file_unsafe("tollgate", 0o200, null, null, pass_fops);
    return 0;
  },

  exit() {
    debugfs_remove(control);
    for (const each of metrics) each.exit();
    metricfs_destroy_subsys(subsys);
  },
});
