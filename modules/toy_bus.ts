// A bus of one's own. A driver suits each device whose name starts with the driver's.
//
//   kmod modprobe toy_bus
//   kmod write /sys/bus/toy/plug top1
//   kmod ls /sys/bus/toy/drivers/top
//   kmod write /sys/bus/toy/drivers/top/unbind top1
import {
  ATTRIBUTE_GROUPS,
  BUS_ATTR_WO,
  bus_register,
  type bus_type,
  bus_unregister,
  type CString,
  cast,
  DEFINE_MUTEX,
  defineModule,
  dev_info,
  dev_name,
  dev_set_name,
  device,
  device_add,
  type device_driver,
  device_initialize,
  device_unregister,
  driver_register,
  driver_unregister,
  EEXIST,
  EINVAL,
  ENODEV,
  ENOMEM,
  ENOSPC,
  GFP_KERNEL,
  kfree,
  kzalloc,
  mutex_lock,
  mutex_unlock,
  put_device,
  sizeof,
  strcmp,
  string_of,
  strstarts,
} from "kmod";

const MAX_TOYS = 8;

const lock = DEFINE_MUTEX(); // guards toys and closed
const toys: device[] = [];
let closed = false;

function plug(name: CString): number {
  if (closed) return -ENODEV;
  if (toys.length === MAX_TOYS) return -ENOSPC;
  if (toys.some((toy) => strcmp(dev_name(toy), name) === 0)) return -EEXIST;
  const toy = cast(device, kzalloc(sizeof(device), GFP_KERNEL));
  if (!toy) return -ENOMEM;

  // From here on the device is counted, so it is freed by its release and never by hand.
  device_initialize(toy);
  toy.bus = toy_bus;
  toy.release = kfree;
  const error = dev_set_name(toy, "%s", name) || device_add(toy);
  if (error) put_device(toy);
  else toys.push(toy);
  return error;
}

const plug_attr = BUS_ATTR_WO("plug", (_bus, buf, count) => {
  const name = string_of(buf).trim();
  if (!/^\w{1,15}$/.test(name)) return -EINVAL;
  mutex_lock(lock);
  const error = plug(name);
  mutex_unlock(lock);
  return error || count;
});

const toy_bus: bus_type = {
  name: "toy",
  bus_groups: ATTRIBUTE_GROUPS([plug_attr]),
  match: (dev, driver) => strstarts(dev_name(dev), driver.name),
};

const top_driver: device_driver = {
  name: "top",
  bus: toy_bus,
  probe(dev) {
    dev_info(dev, "spinning\n");
    return 0;
  },
  remove(dev) {
    dev_info(dev, "stopped\n");
  },
};

function remove_bus(): void {
  // The plug file works until the bus has gone, so it has to be told to stop first.
  mutex_lock(lock);
  closed = true;
  for (const toy of toys) device_unregister(toy);
  mutex_unlock(lock);
  bus_unregister(toy_bus);
}

export default defineModule({
  name: "toy_bus",
  license: "GPL",
  description: "A bus, a driver on it, and devices plugged in through sysfs",

  init() {
    const refused = bus_register(toy_bus);
    if (refused) return refused;
    const error = driver_register(top_driver);
    if (error) remove_bus();
    return error;
  },

  exit() {
    driver_unregister(top_driver);
    remove_bus();
  },
});
