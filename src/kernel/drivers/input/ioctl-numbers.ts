// The ioctls of /dev/input/eventN.
import { _IOR, _IOW } from "../../fs/ioctl-numbers.ts";

/** The version of the protocol of /dev/input/eventN. */
export const EV_VERSION: number = 0x010001;
/** Gets `EV_VERSION`. */
export const EVIOCGVERSION: number = _IOR("E", 0x01, 4);
/** Gets a device's `input_id`. */
export const EVIOCGID: number = _IOR("E", 0x02, 8);
/** Gets the delay and the period of repeating keys. */
export const EVIOCGREP: number = _IOR("E", 0x03, 8);
/** Sets the delay and the period of repeating keys. */
export const EVIOCSREP: number = _IOW("E", 0x03, 8);
/** Given a scan code, gets the key that the device's `keycode` table has for it. */
export const EVIOCGKEYCODE: number = _IOR("E", 0x04, 8);
/** Given a scan code and a key, changes the device's `keycode` table. */
export const EVIOCSKEYCODE: number = _IOW("E", 0x04, 8);
/** Gets how many force-feedback effects can play at once, which here is none. */
export const EVIOCGEFFECTS: number = _IOR("E", 0x84, 4);
/** With 1, makes this file the only one that gets events. With 0, ends that. */
export const EVIOCGRAB: number = _IOW("E", 0x90, 4);
/** Cuts this file off from its device for good. */
export const EVIOCREVOKE: number = _IOW("E", 0x91, 4);
/** Chooses the clock by which this file's events are stamped. */
export const EVIOCSCLOCKID: number = _IOW("E", 0xa0, 4);

function sized(nr: number) {
  return (length: number): number => _IOR("E", nr, length);
}

/** The ioctl that gets up to `length` bytes of a device's name. */
export const EVIOCGNAME = sized(0x06);
/** The ioctl that gets up to `length` bytes of a device's `phys`. */
export const EVIOCGPHYS = sized(0x07);
/** The ioctl that gets up to `length` bytes of a device's `uniq`. */
export const EVIOCGUNIQ = sized(0x08);
/** The ioctl that gets the bitmap of a device's properties. */
export const EVIOCGPROP = sized(0x09);
/** The ioctl that gets the bitmap of the keys that are down. */
export const EVIOCGKEY = sized(0x18);
/** The ioctl that gets the bitmap of the lights that are on. */
export const EVIOCGLED = sized(0x19);
/** The ioctl that gets the bitmap of the sounds that are playing. */
export const EVIOCGSND = sized(0x1a);
/** The ioctl that gets the bitmap of the switches that are on. */
export const EVIOCGSW = sized(0x1b);

/** The ioctl that gets the bitmap of a device's codes of one type, or for 0 of its types. */
export function EVIOCGBIT(type: number, length: number): number {
  return _IOR("E", 0x20 + type, length);
}

/** The ioctl that gets an axis's `input_absinfo`. */
export function EVIOCGABS(axis: number): number {
  return _IOR("E", 0x40 + axis, 24);
}

/** The ioctl that sets an axis's `input_absinfo`. */
export function EVIOCSABS(axis: number): number {
  return _IOW("E", 0xc0 + axis, 24);
}
