// The board's half of a platform device: a simulated thermometer, and a description of where it
// is. thermo.ts is its driver, and the two can be loaded in either order.
//
//   kmod modprobe thermo_board
//   kmod ls /sys/bus/platform/devices
import {
  DEFINE_RES_IRQ,
  DEFINE_RES_MEM,
  defineModule,
  type ErrPtr,
  IS_ERR,
  PTR_ERR_OR_ZERO,
  type platform_device,
  platform_device_register_simple,
  platform_device_unregister,
  type register_block,
  register_mmio_block,
  unregister_mmio_block,
} from "kmod";

const BASE = 0xd000_0000;
const SIZE = 8;
const IRQ = 70;

// Register 0 switches it on, and register 4 reads one degree more each time.
let enabled = 0;
let degrees = 20;
const chip: register_block = {
  name: "thermo",
  start: BASE,
  size: SIZE,
  read: (offset) => (offset === 0 ? enabled : enabled && degrees++),
  write(offset, value) {
    if (offset === 0) enabled = value & 1;
  },
};

let thermometer: platform_device | ErrPtr;

export default defineModule({
  name: "thermo_board",
  license: "GPL",
  description: "A board with one thermometer",

  init() {
    const refused = register_mmio_block(chip);
    if (refused) return refused;
    const resources = [DEFINE_RES_MEM(BASE, SIZE), DEFINE_RES_IRQ(IRQ)];
    thermometer = platform_device_register_simple("thermo", 0, resources, resources.length);
    if (IS_ERR(thermometer)) unregister_mmio_block(chip);
    return PTR_ERR_OR_ZERO(thermometer);
  },

  exit() {
    platform_device_unregister(thermometer);
    unregister_mmio_block(chip);
  },
});
