export type { ModuleDefinition } from "../core/module.ts";
export * from "./array-operations.ts";
export { type ArrayParameter, module_param_array } from "./array-param.ts";
export { defineModule } from "./definition.ts";
export { MODULE_DEVICE_TABLE } from "./device-table.ts";
export { module_param, module_param_cb, module_param_string } from "./module-param.ts";
export {
  bint,
  byte,
  hexint,
  invbool,
  KERNEL_PARAM_OPS_FL_NOARG,
  type kernel_param,
  kernel_param_ops,
} from "./parameter-types.ts";
export { kernel_param_lock, kernel_param_unlock } from "./parameters.ts";
export * from "./references.ts";
export * from "./stock-operations.ts";
export * from "./symbol-get.ts";
export {
  EXPORT_SYMBOL,
  EXPORT_SYMBOL_GPL,
  EXPORT_SYMBOL_NS,
  EXPORT_SYMBOL_NS_GPL,
} from "./symbols.ts";
