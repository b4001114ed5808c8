// A kettle in sysfs: a kobject with a group of attributes, one of them binary.
//
//   kmod modprobe kettle
//   kmod write /sys/kernel/kettle/target 80
//   kmod cat /sys/kernel/kettle/target /sys/kernel/kettle/drink /sys/kernel/kettle/serial
//   kmod write /sys/kernel/kettle/target 500
import {
  __ATTR_RO,
  __ATTR_RW,
  array,
  type attribute_group,
  BIN_ATTR_RO,
  char,
  defineModule,
  ENOMEM,
  ERANGE,
  int,
  kernel_kobj,
  type kobject,
  kobject_create_and_add,
  kobject_put,
  kstrtoint,
  memcpy,
  READ_ONCE,
  sizeof,
  sysfs_create_group,
  sysfs_emit,
  sysfs_notify,
  variable,
  WRITE_ONCE,
} from "kmod";

const SERIAL = "KT-0042\n";

let kettle: kobject | null = null;
const target = variable(int, 100);

// An attribute is one value. Its show gets a page to print into, and its store a string.
const target_attr = __ATTR_RW(
  "target",
  (_kobj, _attr, buf) => sysfs_emit(buf, "%d\n", READ_ONCE(target.value)),
  (kobj, _attr, buf, count) => {
    const degrees = variable(int);
    const error = kstrtoint(buf, 10, degrees);
    if (error) return error;
    if (degrees.value < 40 || degrees.value > 100) return -ERANGE;
    WRITE_ONCE(target.value, degrees.value);
    // Wakes whoever polls the attribute that depends on this one.
    sysfs_notify(kobj, null, "drink");
    return count;
  },
);

const drink_attr = __ATTR_RO("drink", (_kobj, _attr, buf) =>
  sysfs_emit(buf, "%s tea\n", READ_ONCE(target.value) < 90 ? "green" : "black"),
);

const serial = variable(array(char, SERIAL.length), SERIAL);

// sysfs has cut the offset and the count to the attribute's size already.
const serial_attr = BIN_ATTR_RO(
  "serial",
  (_file, _kobj, _attr, buf, offset, count) => {
    memcpy(buf, serial.add(offset), count);
    return count;
  },
  sizeof(serial),
);

const kettle_group: attribute_group = {
  attrs: [target_attr.attr, drink_attr.attr],
  bin_attrs: [serial_attr],
};

export default defineModule({
  name: "kettle",
  license: "GPL",
  description: "A kettle's controls in sysfs",

  init() {
    kettle = kobject_create_and_add("kettle", kernel_kobj);
    if (!kettle) return -ENOMEM;
    const error = sysfs_create_group(kettle, kettle_group);
    if (error) kobject_put(kettle);
    return error;
  },

  // The last reference takes the directory with it, and all its files.
  exit() {
    kobject_put(kettle);
  },
});
