export {
  fg_console,
  KDGETLED,
  KDGKBLED,
  KDSETLED,
  KDSKBLED,
  LED_CAP,
  LED_NUM,
  LED_SCR,
  MAX_NR_CONSOLES,
  vc_cons,
  type vc_data,
} from "./console.ts";
export {
  get_current_tty,
  tty_devnum,
  type tty_driver,
  tty_kref_get,
  tty_kref_put,
  tty_name,
  type tty_operations,
  tty_struct,
  tty_write_room,
} from "./tty.ts";
