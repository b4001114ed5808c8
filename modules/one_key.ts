// A keyboard with one key and one light. The key is on GPIO 5 and repeats while it is held, and the
// Caps Lock light is on GPIO 6.
//
//   kmod modprobe one_key
//   kmod evtest /dev/input/event0 &
//   kmod gpio set 5 1; kmod gpio set 5 0
//   kmod write /sys/class/leds/input1::capslock/brightness 1
//   kmod gpio get 6
import {
  __set_bit,
  BUS_HOST,
  defineModule,
  devm_gpio_request_one,
  devm_input_allocate_device,
  devm_request_irq,
  EINVAL,
  ENOMEM,
  type ErrPtr,
  EV_KEY,
  EV_LED,
  EV_REP,
  GPIOF_IN,
  GPIOF_OUT_INIT_LOW,
  gpio_get_value,
  gpio_set_value,
  gpio_to_irq,
  IRQ_HANDLED,
  IRQF_TRIGGER_FALLING,
  IRQF_TRIGGER_RISING,
  IS_ERR,
  type input_dev,
  input_register_device,
  input_report_key,
  input_set_capability,
  input_sync,
  type irqreturn_t,
  KEY_SPACE,
  LED_CAPSL,
  PLATFORM_DEVID_NONE,
  PTR_ERR,
  type platform_device,
  platform_device_register_simple,
  platform_device_unregister,
  type platform_driver,
  platform_driver_register,
  platform_driver_unregister,
} from "kmod";

const KEY_PIN = 5;
const LIGHT_PIN = 6;
const BOTH_EDGES = IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING;

// The input core drops a report that changes nothing, so the driver needs no state of its own.
function key_moved(_irq: number, keyboard: input_dev): irqreturn_t {
  input_report_key(keyboard, KEY_SPACE, gpio_get_value(KEY_PIN));
  input_sync(keyboard);
  return IRQ_HANDLED;
}

function set_light(_keyboard: input_dev, type: number, _code: number, on: number): number {
  if (type !== EV_LED) return -EINVAL;
  gpio_set_value(LIGHT_PIN, on);
  return 0;
}

function probe({ dev }: platform_device): number {
  const refused =
    devm_gpio_request_one(dev, KEY_PIN, GPIOF_IN, "key") ||
    devm_gpio_request_one(dev, LIGHT_PIN, GPIOF_OUT_INIT_LOW, "caps lock");
  if (refused) return refused;

  const keyboard = devm_input_allocate_device(dev);
  if (!keyboard) return -ENOMEM;
  keyboard.name = "One key";
  keyboard.id.bustype = BUS_HOST;
  keyboard.event = set_light;
  input_set_capability(keyboard, EV_KEY, KEY_SPACE);
  input_set_capability(keyboard, EV_LED, LED_CAPSL);
  __set_bit(EV_REP, keyboard.evbit);

  // The interrupt comes last, so that it is the first to go.
  return (
    input_register_device(keyboard) ||
    devm_request_irq(dev, gpio_to_irq(KEY_PIN), key_moved, BOTH_EDGES, "one_key", keyboard)
  );
}

const driver: platform_driver = { probe, driver: { name: "one_key" } };
let board: platform_device | ErrPtr;

export default defineModule({
  name: "one_key",
  license: "GPL",
  description: "A keyboard made of two GPIO lines",

  init() {
    board = platform_device_register_simple("one_key", PLATFORM_DEVID_NONE, null, 0);
    if (IS_ERR(board)) return PTR_ERR(board);
    const error = platform_driver_register(driver);
    if (error) platform_device_unregister(board);
    return error;
  },

  exit() {
    platform_driver_unregister(driver);
    platform_device_unregister(board);
  },
});
