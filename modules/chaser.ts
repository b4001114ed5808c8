// A timer that runs a light along the keyboard's three LEDs, through the console's ioctl.
//
//   kmod modprobe chaser
//   kmod cat /sys/class/leds/input0::numlock/brightness
//   kmod sleep 1s
//   kmod cat /sys/class/leds/input0::capslock/brightness
import {
  defineModule,
  fg_console,
  HZ,
  jiffies,
  KDSETLED,
  LED_CAP,
  LED_NUM,
  LED_SCR,
  mod_timer,
  timer_list,
  timer_setup,
  timer_shutdown_sync,
  variable,
  vc_cons,
} from "kmod";

const ORDER = [LED_NUM, LED_CAP, LED_SCR];
/** Any value above 7 gives the lights back to the lock keys. */
const SHOW_LOCKS = 0xff;

const timer = variable(timer_list);
let steps = 0;

function set_lights(lights: number): void {
  const tty = vc_cons[fg_console].d?.port.tty;
  tty?.driver.ops.ioctl(tty, KDSETLED, lights);
}

function advance(): void {
  set_lights(ORDER[steps++ % ORDER.length]);
  mod_timer(timer, jiffies + HZ);
}

export default defineModule({
  name: "chaser",
  license: "GPL",
  description: "Lights the keyboard's LEDs in turn",

  init() {
    timer_setup(timer, advance, 0);
    advance();
    return 0;
  },

  exit() {
    timer_shutdown_sync(timer);
    set_lights(SHOW_LOCKS);
  },
});
