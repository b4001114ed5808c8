import "./proc.ts";
import "./sysfs.ts";

export { defineModule, type ModuleDefinition } from "./definition.ts";
export type { Module as module } from "./module.ts";
export {
  type ArrayParameter,
  module_param,
  module_param_array,
  module_param_cb,
  module_param_string,
} from "./module-param.ts";
export {
  byte,
  hexint,
  KERNEL_PARAM_OPS_FL_NOARG,
  type kernel_param,
  type kernel_param_ops,
  param_get_bool,
  param_get_charp,
  param_get_int,
  param_get_long,
  param_get_uint,
  param_get_ulong,
  param_set_bool,
  param_set_charp,
  param_set_int,
  param_set_long,
  param_set_uint,
  param_set_ulong,
} from "./parameter-types.ts";
export { kernel_param_lock, kernel_param_unlock } from "./parameters.ts";
export * from "./references.ts";
export * from "./symbol-get.ts";
export { EXPORT_SYMBOL, EXPORT_SYMBOL_GPL } from "./symbols.ts";
