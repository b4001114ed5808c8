// A platform driver, with a device to bind to and an attribute in sysfs.
//
//   kmod insmod skeleton.ts
//   kmod write /sys/devices/platform/skeleton.0/speed 3
//   kmod cat /sys/devices/platform/skeleton.0/speed
import {
  ATTRIBUTE_GROUPS,
  cast,
  DEVICE_ATTR_RW,
  defineModule,
  dev_get_drvdata,
  dev_info,
  devm_kzalloc,
  ENOMEM,
  type ErrPtr,
  GFP_KERNEL,
  IS_ERR,
  kstrtouint,
  PTR_ERR_OR_ZERO,
  type Ptr,
  type platform_device,
  platform_device_register_simple,
  platform_device_unregister,
  type platform_driver,
  platform_driver_register,
  platform_driver_unregister,
  platform_set_drvdata,
  READ_ONCE,
  sizeof,
  struct,
  sysfs_emit,
  uint,
  variable,
  WRITE_ONCE,
} from "kmod";

// One of these for each device: a driver keeps nothing about a device in static variables.
const state = struct({ speed: uint });

const dev_attr_speed = DEVICE_ATTR_RW(
  "speed",
  (dev, _attr, buf) => {
    const own: Ptr<typeof state> = dev_get_drvdata(dev);
    return sysfs_emit(buf, "%u\n", READ_ONCE(own.speed));
  },
  (dev, _attr, buf, count) => {
    const own: Ptr<typeof state> = dev_get_drvdata(dev);
    const parsed = variable(uint);
    const error = kstrtouint(buf, 10, parsed);
    if (error) return error;
    WRITE_ONCE(own.speed, parsed.value);
    return count;
  },
);

const driver: platform_driver = {
  driver: { name: "skeleton", dev_groups: ATTRIBUTE_GROUPS([dev_attr_speed]) },

  // Runs for each device of the driver's name. What devm_ calls give is freed after remove.
  probe(pdev) {
    const own = cast(state, devm_kzalloc(pdev.dev, sizeof(state), GFP_KERNEL));
    if (!own) return -ENOMEM;
    platform_set_drvdata(pdev, own);
    dev_info(pdev.dev, "probed\n");
    return 0;
  },

  remove(pdev) {
    dev_info(pdev.dev, "removed\n");
  },
};

// On real hardware the firmware describes the device, and the module registers only the driver.
let device: platform_device | ErrPtr;

export default defineModule({
  name: "skeleton",
  license: "GPL",
  description: "A platform driver and its device",

  init() {
    const error = platform_driver_register(driver);
    if (error) return error;
    device = platform_device_register_simple("skeleton", 0, null, 0);
    if (IS_ERR(device)) platform_driver_unregister(driver);
    return PTR_ERR_OR_ZERO(device);
  },

  exit() {
    platform_device_unregister(device);
    platform_driver_unregister(driver);
  },
});
