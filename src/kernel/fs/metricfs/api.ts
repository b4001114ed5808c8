export {
  METRIC_EMIT_INT,
  METRIC_EMIT_INT as metric_emit_int_value,
  METRIC_EMIT_STR,
  METRIC_EMIT_STR as metric_emit_str_value,
  type metric_emitter,
} from "./emitter.ts";
export {
  METRIC_EXPORT_COUNTER,
  METRIC_EXPORT_INT,
  METRIC_EXPORT_STR,
  metric,
  metric_register,
  metric_unregister,
  metricfs_create_subsys,
  metricfs_destroy_subsys,
  metricfs_subsys,
} from "./metric.ts";
