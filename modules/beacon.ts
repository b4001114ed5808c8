// An LED on GPIO 7. The driver only says how to set it: the LED class supplies the files, and the
// blinking. It goes dark while the machine sleeps.
//
//   kmod modprobe beacon
//   kmod write /sys/class/leds/beacon:amber:status/brightness 1
//   kmod gpio get 7
//   kmod write /sys/power/state mem; kmod dmesg
//   kmod write /sys/class/leds/beacon:amber:status/trigger timer
//   kmod write /sys/class/leds/beacon:amber:status/delay_on 100
import {
  bool,
  cast,
  container_of,
  DEFINE_SIMPLE_DEV_PM_OPS,
  defineModule,
  dev_get_drvdata,
  dev_info,
  dev_set_drvdata,
  type device,
  devm_gpio_request_one,
  devm_kzalloc,
  devm_led_classdev_register,
  ENOMEM,
  type ErrPtr,
  GFP_KERNEL,
  GPIOF_OUT_INIT_LOW,
  gpio_get_value,
  gpio_set_value,
  IS_ERR,
  LED_OFF,
  LED_ON,
  type led_brightness,
  led_classdev,
  PLATFORM_DEVID_NONE,
  PTR_ERR_OR_ZERO,
  type Ptr,
  type platform_device,
  platform_device_register_simple,
  platform_device_unregister,
  type platform_driver,
  platform_driver_register,
  platform_driver_unregister,
  sizeof,
  spin_lock_init,
  spin_lock_irqsave,
  spin_unlock_irqrestore,
  spinlock_t,
  struct,
} from "kmod";

const PIN = 7;

const lamp = struct({ led: led_classdev, lock: spinlock_t, lit: bool, asleep: bool });
type Lamp = Ptr<typeof lamp>;

// A blink comes from a timer, so the lock is one that can be taken there.
function update(beacon: Lamp, field: "lit" | "asleep", value: boolean): void {
  const flags = spin_lock_irqsave(beacon.lock);
  beacon[field] = value;
  gpio_set_value(PIN, beacon.lit && !beacon.asleep ? 1 : 0);
  spin_unlock_irqrestore(beacon.lock, flags);
}

function set_brightness(led: led_classdev, brightness: led_brightness): void {
  update(container_of(led, lamp, "led"), "lit", brightness !== LED_OFF);
}

function set_asleep(dev: device, asleep: boolean): number {
  update(dev_get_drvdata(dev), "asleep", asleep);
  dev_info(dev, "%s, pin at %d\n", asleep ? "asleep" : "awake", gpio_get_value(PIN));
  return 0;
}

function probe({ dev }: platform_device): number {
  const beacon = cast(lamp, devm_kzalloc(dev, sizeof(lamp), GFP_KERNEL));
  if (!beacon) return -ENOMEM;
  spin_lock_init(beacon.lock);
  beacon.led.name = "beacon:amber:status";
  beacon.led.max_brightness = LED_ON;
  beacon.led.brightness_set = set_brightness;
  dev_set_drvdata(dev, beacon);
  return (
    devm_gpio_request_one(dev, PIN, GPIOF_OUT_INIT_LOW, "beacon") ||
    devm_led_classdev_register(dev, beacon.led)
  );
}

const pm = DEFINE_SIMPLE_DEV_PM_OPS(
  (dev) => set_asleep(dev, true),
  (dev) => set_asleep(dev, false),
);
const driver: platform_driver = { probe, driver: { name: "beacon", pm } };
let board: platform_device | ErrPtr;

export default defineModule({
  name: "beacon",
  license: "GPL",
  description: "An LED on a GPIO line",

  init() {
    const refused = platform_driver_register(driver);
    if (refused) return refused;
    board = platform_device_register_simple("beacon", PLATFORM_DEVID_NONE, null, 0);
    if (IS_ERR(board)) platform_driver_unregister(driver);
    return PTR_ERR_OR_ZERO(board);
  },

  exit() {
    platform_device_unregister(board);
    platform_driver_unregister(driver);
  },
});
