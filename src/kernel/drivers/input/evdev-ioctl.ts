// What user space can ask of an input device, and change in it.
import type { Blocking } from "../../core/context.ts";
import { EFAULT, EINVAL, ENOENT, ENOSYS } from "../../core/errno.ts";
import { marked } from "../../data/accesses.ts";
import type { UserPtr } from "../../data/cast.ts";
import { type CString, readable, readBytes, stringBytes, writeBytes } from "../../data/cstring.ts";
import { u8, u16, u32 } from "../../data/scalar.ts";
import type { File } from "../../fs/file.ts";
import {
  _IOC_DIR,
  _IOC_NR,
  _IOC_READ,
  _IOC_SIZE,
  _IOC_TYPE,
  _IOC_WRITE,
} from "../../fs/ioctl-numbers.ts";
import { scratchBuffer } from "../../fs/scratch.ts";
import { CLOCK_BOOTTIME, CLOCK_MONOTONIC, CLOCK_REALTIME } from "../../time/ktime.ts";
import { copy_from_user, copy_to_user } from "../../uaccess/uaccess.ts";
import { u64_to_user_ptr } from "../../uaccess/user-memory.ts";
import { axisOf, bytesOf, FAMILIES, hasBit, putBit } from "./capabilities.ts";
import { ABS_MT_SLOT, EV_KEY, EV_LED, EV_REP, EV_SND, EV_SW } from "./codes/events.ts";
import { KEY_RESERVED } from "./codes/keys.ts";
import { ABS_MAX, EV_MAX, KEY_MAX } from "./codes/limits.ts";
import type { EventNode } from "./event-node.ts";
import { sendKeys, submit, withEventLock } from "./events.ts";
import * as numbers from "./ioctl-numbers.ts";
import type { Reader } from "./reader.ts";
import { type Bitmap, type InputState, input_absinfo, type input_dev, input_id } from "./types.ts";

/** Copies bytes to user space, and gives 0 or -EFAULT. */
export function putBytes(to: UserPtr, bytes: Uint8Array): number {
  return copy_to_user(to, readable(bytes), bytes.length) ? -EFAULT : 0;
}

/** Copies bytes from user space, or gives nothing if they are not all there. */
export function getBytes(from: UserPtr, length: number): Buffer | undefined {
  const copy = scratchBuffer(length);
  return copy_from_user(copy, from, length) ? undefined : Buffer.from(readBytes(copy, length));
}

function putWords(to: UserPtr, ...words: number[]): number {
  return putBytes(to, new Uint8Array(Uint32Array.from(words).buffer));
}

function getWords(from: UserPtr, count: number): number[] | undefined {
  const bytes = getBytes(from, 4 * count);
  return bytes && Array.from({ length: count }, (_, i) => bytes.readUInt32LE(4 * i));
}

/** The driver's table from scan codes to keys, if it has one. */
function keymapOf(dev: input_dev) {
  const { keycode: table, keycodemax: length, keycodesize: size } = dev;
  const type = [u8, u16, u32].find((each) => each.size === size);
  if (!table || !type) return undefined;
  const get = (scan: number) => marked(() => type.load(table, table.$offset + scan * size));
  const set = (scan: number, key: number) =>
    marked(() => type.store(table, table.$offset + scan * size, key));
  return { length, highest: Math.min(KEY_MAX, 2 ** (8 * size) - 1), get, set };
}

function* keycodeIoctl(input: InputState, user: UserPtr, change: boolean): Blocking<number> {
  const { dev } = input;
  const [scan, key = 0] = getWords(user, change ? 2 : 1) ?? [];
  if (scan === undefined) return -EFAULT;
  const keymap = marked(() => keymapOf(dev));
  if (!keymap || scan >= keymap.length || key > keymap.highest) return -EINVAL;
  const old = keymap.get(scan);
  if (!change) return putWords(user, scan, old);
  keymap.set(scan, key);
  if (key !== KEY_RESERVED) putBit(dev.keybit, key, true);
  for (let other = 0; other < keymap.length; other++) if (keymap.get(other) === old) return 0;
  // Nothing could release the old key any more.
  yield* withEventLock(input, sendKeys(input, [old], 0));
  putBit(dev.keybit, old, false);
  return 0;
}

function axisIoctl(dev: input_dev, cmd: number, user: UserPtr): number {
  if (!dev.absinfo) return -EINVAL;
  const code = _IOC_NR(cmd) & ABS_MAX;
  const size = Math.min(_IOC_SIZE(cmd), input_absinfo.size);
  if (_IOC_DIR(cmd) === _IOC_READ) return putBytes(user, readBytes(axisOf(dev, code), size));
  const given = getBytes(user, size);
  if (!given) return -EFAULT;
  if (code === ABS_MT_SLOT) return -EINVAL;
  writeBytes(axisOf(dev, code), Buffer.concat([given], input_absinfo.size));
  return 0;
}

/** The ioctls whose number holds the size of the caller's buffer. Most give the bytes copied. */
function sizedIoctl(dev: input_dev, reader: Reader, cmd: number, user: UserPtr): number {
  const answer = (bytes: Uint8Array): number => {
    const fitting = bytes.subarray(0, _IOC_SIZE(cmd));
    return putBytes(user, fitting) || fitting.length;
  };
  const text = (value: CString | null): number =>
    value === null ? -ENOENT : answer(Uint8Array.of(...stringBytes(value), 0));
  const state = (type: number, bits: Bitmap): number => {
    reader.forget(type);
    return answer(bytesOf(bits));
  };

  if (_IOC_TYPE(cmd) !== "E".charCodeAt(0)) return -EINVAL;
  const nr = _IOC_NR(cmd);
  if (_IOC_DIR(cmd) === _IOC_WRITE && nr >= _IOC_NR(numbers.EVIOCSABS(0)))
    return axisIoctl(dev, cmd, user);
  if (_IOC_DIR(cmd) !== _IOC_READ) return -EINVAL;
  if ((nr & ~ABS_MAX) === _IOC_NR(numbers.EVIOCGABS(0))) return axisIoctl(dev, cmd, user);
  const family = FAMILIES.get(nr & EV_MAX);
  const size = _IOC_SIZE(cmd);
  switch (cmd) {
    case numbers.EVIOCGNAME(size):
      return text(dev.name);
    case numbers.EVIOCGPHYS(size):
      return text(dev.phys);
    case numbers.EVIOCGUNIQ(size):
      return text(dev.uniq);
    case numbers.EVIOCGPROP(size):
      return answer(bytesOf(dev.propbit));
    case numbers.EVIOCGKEY(size):
      return state(EV_KEY, dev.key);
    case numbers.EVIOCGLED(size):
      return state(EV_LED, dev.led);
    case numbers.EVIOCGSND(size):
      return state(EV_SND, dev.snd);
    case numbers.EVIOCGSW(size):
      return state(EV_SW, dev.sw);
    case numbers.EVIOCGBIT(0, size):
      return answer(bytesOf(dev.evbit));
    case numbers.EVIOCGBIT(nr & EV_MAX, size):
      return family ? answer(bytesOf(dev[`${family.name}bit`])) : -EINVAL;
    default:
      return -EINVAL;
  }
}

/** The caller holds the device's lock, and has seen that the device is still there. */
export function* eventIoctl(
  node: EventNode,
  reader: Reader,
  file: File,
  cmd: number,
  arg: number,
): Blocking<number> {
  const { input } = node;
  const { dev } = input;
  const user = u64_to_user_ptr(arg);
  switch (cmd) {
    case numbers.EVIOCGVERSION:
      return putWords(user, numbers.EV_VERSION);
    case numbers.EVIOCGID:
      return putBytes(
        user,
        marked(() => readBytes(dev.id, input_id.size)),
      );
    case numbers.EVIOCGEFFECTS:
      return putWords(user, 0);
    case numbers.EVIOCGREP:
      return hasBit(dev.evbit, EV_REP) ? putWords(user, ...marked(() => [...dev.rep])) : -ENOSYS;
    case numbers.EVIOCSREP: {
      if (!hasBit(dev.evbit, EV_REP)) return -ENOSYS;
      const settings = getWords(user, 2);
      for (const [code, value] of settings?.entries() ?? []) {
        yield* submit(input, { type: EV_REP, code, value: value | 0 }, node);
      }
      return settings ? 0 : -EFAULT;
    }
    case numbers.EVIOCGKEYCODE:
    case numbers.EVIOCSKEYCODE:
      return yield* keycodeIoctl(input, user, cmd === numbers.EVIOCSKEYCODE);
    case numbers.EVIOCGRAB:
      return node.setGrab(reader, arg !== 0);
    case numbers.EVIOCREVOKE:
      if (arg !== 0) return -EINVAL;
      yield* node.cutOff(reader, file);
      return 0;
    case numbers.EVIOCSCLOCKID: {
      const [clock] = getWords(user, 1) ?? [];
      if (clock === undefined) return -EFAULT;
      if (![CLOCK_REALTIME, CLOCK_MONOTONIC, CLOCK_BOOTTIME].includes(clock)) return -EINVAL;
      reader.switchClock(clock);
      return 0;
    }
    default:
      return marked(() => sizedIoctl(dev, reader, cmd, user));
  }
}
