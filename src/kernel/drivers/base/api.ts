export {
  dev_driver_string,
  dev_get_drvdata,
  dev_get_platdata,
  dev_name,
  dev_set_drvdata,
  dev_set_name,
  device_is_registered,
  kobj_to_dev,
} from "./accessors.ts";
export * from "./attributes.ts";
export {
  bus_create_file,
  bus_for_each_dev,
  bus_register,
  bus_remove_file,
  bus_unregister,
} from "./bus.ts";
export {
  class_create,
  class_create_file,
  class_destroy,
  class_register,
  class_remove_file,
  class_unregister,
  device_create,
  device_create_with_groups,
  device_destroy,
} from "./class.ts";
export {
  device_add,
  device_del,
  device_initialize,
  device_register,
  device_release_driver,
  device_rename,
  device_unregister,
  get_device,
  put_device,
} from "./device.ts";
export {
  devm_add_action,
  devm_add_action_or_reset,
  devm_kasprintf,
  devm_kcalloc,
  devm_kfree,
  devm_kmalloc,
  devm_kmalloc_array,
  devm_kmemdup,
  devm_kstrdup,
  devm_kzalloc,
  devm_release_action,
  devm_remove_action,
  devres_open_group,
  devres_release_group,
  devres_remove_group,
} from "./devres.ts";
export * from "./devres-io.ts";
export * from "./devres-irq.ts";
export * from "./dma.ts";
export * from "./dma-streaming.ts";
export {
  driver_create_file,
  driver_register,
  driver_remove_file,
  driver_unregister,
} from "./driver.ts";
export * from "./groups.ts";
export * from "./lookup.ts";
export {
  platform_bus_type,
  platform_device,
  platform_device_id,
  platform_driver,
  to_platform_device,
} from "./platform-bus.ts";
export * from "./platform-device.ts";
export * from "./platform-driver.ts";
export {
  platform_device_add_resources,
  platform_get_irq,
  platform_get_irq_byname,
  platform_get_irq_byname_optional,
  platform_get_irq_optional,
  platform_get_resource,
  platform_get_resource_byname,
  platform_irq_count,
} from "./platform-resources.ts";
export { DEFINE_SIMPLE_DEV_PM_OPS, pm_sleep_ptr } from "./power.ts";
export * from "./printk.ts";
export * from "./property.ts";
export * from "./resource.ts";
export * from "./root-device.ts";
export {
  bus_type,
  class_,
  dev_pm_ops,
  device,
  device_class,
  device_driver,
  device_type,
} from "./types.ts";
export * from "./value-attributes.ts";
