// The virtual console. It has no screen, but its keyboard has three lights, in /sys/class/leds.

import { type Blocking, perKernel } from "../../core/context.ts";
import { EINVAL, ENOIOCTLCMD } from "../../core/errno.ts";
import { exportSymbol, liveValue } from "../../core/symbol.ts";
import { readBytes } from "../../data/cstring.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { ptr } from "../../data/reference.ts";
import { ushort } from "../../data/scalar.ts";
import { sizeArgument } from "../../data/sizes.ts";
import { builtin } from "../../fs/builtin.ts";
import { symlink } from "../../fs/inode.ts";
import { valueFile } from "../../fs/sysfs/value-file.ts";
import { requireInteger } from "../../objects/arguments.ts";
import { put_user } from "../../uaccess/uaccess.ts";
import { u64_to_user_ptr } from "../../uaccess/user-memory.ts";
import { LED_FULL, LED_OFF } from "../leds/led.ts";
import { builtinTriggers, type Trigger, triggers } from "../leds/trigger.ts";
import { requireTty, Tty, type tty_driver } from "./tty.ts";

/** The console's ioctl that stores its lights, as a byte, at a user address. */
export const KDGETLED: number = 0x4b31;
/** The console's ioctl that sets its lights. Any value above 7 makes them show the locks again. */
export const KDSETLED: number = 0x4b32;
/** The console's ioctl that stores which locks are on, as a byte, at a user address. */
export const KDGKBLED: number = 0x4b64;
/** The console's ioctl that turns the locks themselves on and off. */
export const KDSKBLED: number = 0x4b65;
/** Scroll Lock's bit, for `KDSETLED`. */
export const LED_SCR: number = 1;
/** Num Lock's bit, for `KDSETLED`. */
export const LED_NUM: number = 2;
/** Caps Lock's bit, for `KDSETLED`. */
export const LED_CAP: number = 4;
/** The length of `vc_cons`. */
export const MAX_NR_CONSOLES: number = 63;
/** The index in `vc_cons` of the console that has the keyboard. */
export const fg_console: number = 0;

const LIGHTS = Object.entries({ scrolllock: LED_SCR, numlock: LED_NUM, capslock: LED_CAP });
const ALL = LED_SCR | LED_NUM | LED_CAP;

/** `locks` has the present ones in its low half, and the default ones in its high half. */
const keyboard = perKernel(() => ({ locks: 0, override: undefined as number | undefined }));

function lit(): number {
  const { locks, override } = keyboard();
  return override ?? locks & ALL;
}

/** Passes the state of the lights on to the LEDs that follow them. */
function* updateLights(): Blocking<void> {
  for (const [name, bit] of LIGHTS) {
    const trigger = triggers().get(`kbd-${name}`) as Trigger;
    const brightness = lit() & bit ? LED_FULL : LED_OFF;
    if (trigger.brightness !== brightness) yield* trigger.fire(brightness);
  }
}

function* ioctl(tty: Tty, cmd: number, given: number): Blocking<number> {
  requireTty(tty);
  const arg = requireInteger(given, "the ioctl's argument");
  switch (cmd) {
    case KDGETLED:
      return put_user(lit(), u64_to_user_ptr(arg));
    case KDGKBLED:
      return put_user(keyboard().locks, u64_to_user_ptr(arg));
    case KDSETLED:
      keyboard().override = arg & ~ALL ? undefined : arg;
      break;
    case KDSKBLED:
      if (arg & ~(ALL | (ALL << 4))) return -EINVAL;
      keyboard().locks = arg;
      break;
    default:
      return -ENOIOCTLCMD;
  }
  yield* updateLights();
  return 0;
}

/** A virtual console. */
export interface vc_data {
  readonly vc_num: number;
  readonly port: { readonly tty: Tty };
}

const tty_port = kernelStruct<vc_data["port"]>(
  "struct tty_port",
  376,
  {
    tty: ptr<Tty>(),
  },
  { values: "objects" },
);
export const vc_data = kernelStruct<vc_data>(
  "struct vc_data",
  824,
  {
    port: tty_port,
    vc_num: ushort,
  },
  { values: "objects" },
);

/** An entry of `vc_cons`. */
export const vc = kernelStruct<{ readonly d: vc_data | null }>(
  "struct vc",
  40,
  { d: ptr(vc_data) },
  { values: "objects" },
);

const consoles = perKernel(() => {
  const driver: tty_driver = {
    driver_name: null,
    name: "tty",
    major: 4,
    minor_start: 1,
    ops: {
      write: (_tty, text, count) => readBytes(text, sizeArgument(count)).length,
      write_room: () => 32768,
      ioctl: exportSymbol(ioctl),
    },
  };
  const first: vc_data = { vc_num: 0, port: { tty: new Tty(driver, "tty1", 0) } };
  return Array.from({ length: MAX_NR_CONSOLES }, (_, i) => ({ d: i === 0 ? first : null }));
});

/** The virtual consoles. Only the first exists: its terminal is `vc_cons[fg_console].d.port.tty`. */
export const vc_cons = liveValue<readonly { readonly d: vc_data | null }[]>(consoles);

/** Makes the LEDs of the console's keyboard, and their triggers. */
export function initKeyboardLights(): void {
  for (const [name, bit] of LIGHTS) {
    const home = `devices/virtual/leds/input0::${name}`;
    builtinTriggers.set(`kbd-${name}`, {});
    builtin(`/sys/${home}/brightness`, () => valueFile(() => (lit() & bit ? 1 : 0)));
    builtin(`/sys/${home}/max_brightness`, () => valueFile(() => 1));
    builtin(`/sys/class/leds/input0::${name}`, () => symlink(`../../${home}`));
  }
}
