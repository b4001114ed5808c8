// Virtual joysticks, made and removed at run time through a class's attributes. Each is moved
// through an attribute of its own, which takes X, Y and the state of the button.
//
//   kmod modprobe puppets
//   kmod write /sys/class/puppets/add 0
//   kmod evtest /dev/input/event0 &
//   kmod write /sys/class/input/event0/device/pose "40 -25 1"
//   kmod write /sys/class/puppets/remove 0
import {
  ABS_X,
  ABS_Y,
  ATTRIBUTE_GROUPS,
  BTN_TRIGGER,
  BUS_VIRTUAL,
  CLASS_ATTR_WO,
  clamp,
  type class_attribute,
  class_register,
  class_unregister,
  DEFINE_MUTEX,
  DEVICE_ATTR_WO,
  defineModule,
  type device_class,
  EEXIST,
  EINVAL,
  ENODEV,
  ENOMEM,
  EV_KEY,
  input_allocate_device,
  type input_dev,
  input_free_device,
  input_register_device,
  input_report_abs,
  input_report_key,
  input_set_abs_params,
  input_set_capability,
  input_sync,
  input_unregister_device,
  int,
  kstrtouint,
  mutex_lock,
  mutex_unlock,
  sscanf,
  to_input_dev,
  uint,
  variable,
} from "kmod";

const REACH = 100;
const NAMES = ["Puppet 0", "Puppet 1", "Puppet 2", "Puppet 3"];

const puppets: (input_dev | null)[] = NAMES.map(() => null);
const puppets_lock = DEFINE_MUTEX();

const dev_attr_pose = DEVICE_ATTR_WO("pose", (dev, _attr, buf, count) => {
  const stick = to_input_dev(dev);
  const [x, y, pressed] = [variable(int), variable(int), variable(int)];
  if (sscanf(buf, "%d %d %d", x, y, pressed) !== 3) return -EINVAL;
  input_report_abs(stick, ABS_X, clamp(x.value, -REACH, REACH));
  input_report_abs(stick, ABS_Y, clamp(y.value, -REACH, REACH));
  input_report_key(stick, BTN_TRIGGER, pressed.value);
  input_sync(stick);
  return count;
});
const stick_groups = ATTRIBUTE_GROUPS([dev_attr_pose]);

function add(slot: number): number {
  if (puppets[slot]) return -EEXIST;
  const stick = input_allocate_device();
  if (!stick) return -ENOMEM;
  stick.name = NAMES[slot];
  stick.id.bustype = BUS_VIRTUAL;
  stick.dev.groups = stick_groups;
  input_set_abs_params(stick, ABS_X, -REACH, REACH, 0, 0);
  input_set_abs_params(stick, ABS_Y, -REACH, REACH, 0, 0);
  input_set_capability(stick, EV_KEY, BTN_TRIGGER);

  // input_free_device() is only for a device that never got registered.
  const error = input_register_device(stick);
  if (error) input_free_device(stick);
  else puppets[slot] = stick;
  return error;
}

function remove(slot: number): number {
  const stick = puppets[slot];
  if (!stick) return -ENODEV;
  input_unregister_device(stick);
  puppets[slot] = null;
  return 0;
}

function slot_attribute(name: string, act: (slot: number) => number): class_attribute {
  return CLASS_ATTR_WO(name, (_class, _attr, buf, count) => {
    const slot = variable(uint);
    if (kstrtouint(buf, 10, slot) || slot.value >= NAMES.length) return -EINVAL;
    mutex_lock(puppets_lock);
    const error = act(slot.value);
    mutex_unlock(puppets_lock);
    return error || count;
  });
}

const puppets_class: device_class = {
  name: "puppets",
  class_groups: ATTRIBUTE_GROUPS([slot_attribute("add", add), slot_attribute("remove", remove)]),
};

export default defineModule({
  name: "puppets",
  license: "GPL",
  description: "Virtual joysticks that are moved through sysfs",

  init: () => class_register(puppets_class),

  // Once the class has gone, nothing can add another.
  exit() {
    class_unregister(puppets_class);
    for (const slot of NAMES.keys()) remove(slot);
  },
});
