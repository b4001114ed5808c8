export {
  input_abs_get_flat,
  input_abs_get_fuzz,
  input_abs_get_max,
  input_abs_get_min,
  input_abs_get_res,
  input_abs_get_val,
  input_abs_set_flat,
  input_abs_set_fuzz,
  input_abs_set_max,
  input_abs_set_min,
  input_abs_set_res,
  input_abs_set_val,
  input_alloc_absinfo,
  input_set_abs_params,
  input_set_capability,
} from "./capabilities.ts";
export * from "./codes/buses.ts";
export * from "./codes/buttons.ts";
export * from "./codes/events.ts";
export * from "./codes/keys.ts";
export * from "./codes/limits.ts";
export * from "./codes/special-keys.ts";
export * from "./codes/synonyms.ts";
export * from "./device.ts";
export { INPUT_MAJOR } from "./event-node.ts";
export {
  input_enable_softrepeat,
  input_event,
  input_mt_sync,
  input_report_abs,
  input_report_key,
  input_report_rel,
  input_report_switch,
  input_set_timestamp,
  input_sync,
} from "./events.ts";
export * from "./ioctl-numbers.ts";
export * from "./poller.ts";
export { input_absinfo, input_dev, input_id } from "./types.ts";
