export {
  devm_led_classdev_register,
  devm_led_classdev_unregister,
  LED_REJECT_NAME_CONFLICT,
  LED_RETAIN_AT_SHUTDOWN,
  LED_UNREGISTERING,
  led_classdev_register,
  led_classdev_unregister,
} from "./class.ts";
export {
  led_blink_set,
  led_blink_set_oneshot,
  led_set_brightness,
  led_set_brightness_sync,
  led_stop_software_blink,
  led_update_brightness,
} from "./control.ts";
export { LED_FULL, LED_HALF, LED_OFF, LED_ON, type led_brightness, led_classdev } from "./led.ts";
export * from "./module-triggers.ts";
