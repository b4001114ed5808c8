// The core of the Open Sound System. It only shares out major 14: a driver's own file operations
// do the rest. A minor's low four bits say what kind of device it is, and the others which card.

import { type Blocking, onBehalfOf, perKernel } from "../core/context.ts";
import { EBUSY, EINVAL, ENODEV, ENOENT, ENOMEM } from "../core/errno.ts";
import { LOGLEVEL_ERR, logLine } from "../core/log.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import { IS_ERR } from "../data/error-pointer.ts";
import { intArgument } from "../data/integer.ts";
import { builtinClass, createDevice } from "../drivers/base/class.ts";
import { device_unregister, revokeDevice } from "../drivers/base/device.ts";
import type { device } from "../drivers/base/types.ts";
import { builtinDrivers } from "../drivers/char/cdev.ts";
import { builtin } from "../fs/builtin.ts";
import { iminor, MKDEV, reserveRegion, unregister_chrdev_region } from "../fs/device-numbers.ts";
import type { File, file_operations } from "../fs/file.ts";
import type { Inode } from "../fs/inode.ts";
import { callOpen } from "../fs/open.ts";
import { requireOperations } from "../fs/operations.ts";
import { requireInteger } from "../objects/arguments.ts";
import { type Registration, register } from "../objects/registration.ts";
import { might_sleep } from "../sched/might-sleep.ts";

/** The major of /dev/dsp and /dev/mixer. */
export const SOUND_MAJOR: number = 14;

const KINDS = 16;
const [MIXER, DSP] = [0, 3];
const NAMES: Record<number, string> = {
  0: "mixer",
  1: "sequencer",
  2: "midi",
  3: "dsp",
  4: "audio",
  5: "dspW",
  8: "sequencer2",
  9: "dmmidi",
  10: "dmfm",
  12: "adsp",
  13: "amidi",
  14: "admmidi",
};
/** /dev/audio and /dev/dspW are the card's dsp, with other sample formats. */
const DSP_ALIASES = [4, 5];
/** The search for a free dsp or mixer ends after so many cards. */
const CARDS = 8;

interface Unit {
  readonly fops: file_operations;
  device?: device;
  registration?: Registration;
}

/** By minor. */
const units = perKernel(() => new Map<number, Unit>());
const soundClass = builtinClass({ name: "sound" });

function isSequencer(minor: number): boolean {
  return NAMES[minor % KINDS]?.startsWith("sequencer") ?? false;
}

function nodeName(minor: number): string {
  const [card, kind] = [Math.floor(minor / KINDS), minor % KINDS];
  const known = card > 0 && isSequencer(minor) ? undefined : NAMES[kind];
  if (card === 0) return known ?? `unknown${kind}`;
  return `${known ?? `unknown${kind}-`}${card}`;
}

/** Call this on behalf of no module: the unit's registration stands for its number too. */
function* reserve(minor: number): Blocking<boolean> {
  return reserveRegion(SOUND_MAJOR, minor, 1, `sound/${nodeName(minor)}`, "") >= 0;
}

function forget(minor: number): void {
  units().delete(minor);
  unregister_chrdev_region(MKDEV(SOUND_MAJOR, minor), 1);
}

/** Takes the first free minor of its kind from `first` up to `limit`, and gives it or an errno. */
function* addUnit(
  fops: file_operations,
  first: number,
  limit: number,
  undo: string,
  parent: device | null = null,
): Blocking<number> {
  might_sleep();
  const unit: Unit = { fops: requireOperations(fops) };
  let minor = first;
  while (minor < limit && !(yield* onBehalfOf(undefined, reserve(minor)))) minor += KINDS;
  if (minor >= limit) return -ENOENT;
  release(unit);
  units().set(minor, unit);
  const name = nodeName(minor);
  const dev = yield* createDevice({
    class: soundClass(),
    name,
    parent,
    devt: MKDEV(SOUND_MAJOR, minor),
  });
  if (IS_ERR(dev)) {
    forget(minor);
    return -ENOMEM;
  }
  unit.device = dev;
  unit.registration = register({
    what: `sound device "${name}"`,
    undo,
    revoke() {
      revokeDevice(dev);
      forget(minor);
    },
  });
  return minor;
}

function forCards(kind: number) {
  return exportSymbol(function* (fops: file_operations, card: number): Blocking<number> {
    const undo = `unregister_sound_${NAMES[kind]}`;
    const minor = kind + KINDS * requireInteger(card, "the card's number");
    if (card < 0) return yield* addUnit(fops, kind, kind + KINDS * CARDS, undo);
    const result = yield* addUnit(fops, minor, minor + 1, undo);
    return result === -ENOENT ? -EBUSY : result;
  });
}

/**
 * Makes /dev/dsp for card 0, /dev/dspN for card N, or for -1 the first that is free. `fops` must
 * have an `open`. Gives the minor, -EBUSY, -ENOENT if eight are taken, or -ENOMEM. May sleep.
 */
export const register_sound_dsp = forCards(DSP);
/** As `register_sound_dsp`, for /dev/mixer. May sleep. */
export const register_sound_mixer = forCards(MIXER);

/** As `register_sound_special`, below a parent device. May sleep. */
export const register_sound_special_device = exportSymbol(function* (
  fops: file_operations,
  minor: number,
  parent: device | null,
): Blocking<number> {
  minor = intArgument(minor);
  if (requireInteger(minor, "the minor") < 0) return -EINVAL;
  const limit = minor < KINDS && isSequencer(minor) ? minor + 1 : 256;
  return yield* addUnit(fops, minor, limit, "unregister_sound_special", parent);
});

/** Makes the sound device with this minor, or the next free one of its kind. Gives that or an errno. May sleep. */
export const register_sound_special = exportSymbol((fops: file_operations, minor: number) =>
  call(register_sound_special_device, fops, minor, null),
);

function removing(kind?: number) {
  return exportSymbol(function* (minor: number): Blocking<void> {
    minor = intArgument(minor);
    might_sleep();
    const unit = units().get(requireInteger(minor, "the minor"));
    if (!unit?.device || (kind !== undefined && minor % KINDS !== kind)) {
      return logLine(LOGLEVEL_ERR, `Sound device ${minor} went missing!`);
    }
    const { device: dev, registration } = unit;
    unit.device = undefined;
    registration?.end();
    yield* call(device_unregister, dev);
    forget(minor);
  });
}

/** Removes a dsp. It takes the minor that `register_sound_dsp` gave, not the card. May sleep. */
export const unregister_sound_dsp = removing(DSP);
/** Removes a mixer, by the minor that `register_sound_mixer` gave. May sleep. */
export const unregister_sound_mixer = removing(MIXER);
/** Removes a sound device of any kind, by its minor. May sleep. */
export const unregister_sound_special = removing();

const dispatcher: file_operations = {
  open: exportSymbol(function* (inode: Inode, file: File): Blocking<number> {
    const minor = iminor(inode);
    const kind = minor % KINDS;
    const unit = units().get(DSP_ALIASES.includes(kind) ? minor - kind + DSP : minor);
    if (!unit) return -ENODEV;
    acquire(unit);
    if (!unit.fops.open || !file.replaceOperations(unit.fops)) return -ENODEV;
    return yield* callOpen(file);
  }),
};

/** Takes the sound major, and makes its class. */
export function initSound(): void {
  builtinDrivers.set(SOUND_MAJOR, (minor) => (units().has(minor) ? dispatcher : undefined));
  builtin("/sys/class/sound");
}
