// An LED's files in sysfs.

import type { Blocking } from "../../core/context.ts";
import { EINVAL, ENODEV } from "../../core/errno.ts";
import { acquire } from "../../data/accesses.ts";
import { stringOf } from "../../data/cstring.ts";
import { ulong } from "../../data/scalar.ts";
import type { Inode } from "../../fs/inode.ts";
import { removeNode } from "../../fs/removal.ts";
import { attributeFile } from "../../fs/sysfs/attribute-file.ts";
import { sysfs_emit } from "../../fs/sysfs/emit.ts";
import { directoryOf } from "../../fs/sysfs/files.ts";
import { parseInteger } from "../../lib/string/kstrtox.ts";
import type { device } from "../base/types.ts";
import { LED_OFF, type Led } from "./led.ts";
import { setTrigger, triggerOf, triggers } from "./trigger.ts";

export interface Setting {
  get(): Blocking<string | number>;
  /** Gives 0 or an errno. */
  set?(text: string): Blocking<number>;
}

function homeOf(led: Led): Inode {
  return directoryOf((led.device as device).kobj) as Inode;
}

export function addSetting(led: Led, name: string, { get, set }: Setting): void {
  const file = attributeFile({
    mode: set ? 0o644 : 0o444,
    *show(page) {
      acquire(led);
      return sysfs_emit(page, "%s\n", String(yield* get()));
    },
    store:
      set &&
      function* (page, count) {
        acquire(led);
        return (yield* set(stringOf(page))) || count;
      },
  });
  homeOf(led).add(name, file);
}

export function* removeSetting(led: Led, name: string): Blocking<void> {
  const file = homeOf(led).children.get(name);
  if (file) yield* removeNode(file);
}

/** A setting's `set` that takes an unsigned number. */
export function numeric(
  set: (value: bigint) => Blocking<number>,
  base = 10,
): (text: string) => Blocking<number> {
  return function* (text) {
    const value = parseInteger(text, base, ulong);
    return typeof value === "number" ? value : yield* set(value);
  };
}

function* getBrightness(led: Led): Blocking<number> {
  yield* led.refresh();
  return led.field("brightness");
}

function* setBrightness(led: Led, value: bigint): Blocking<number> {
  if (led.going) return -ENODEV;
  if (value === BigInt(LED_OFF)) yield* setTrigger(led, undefined);
  yield* led.set(Number(BigInt.asUintN(32, value)));
  yield* led.flush();
  return 0;
}

function* chooseTrigger(led: Led, name: string): Blocking<number> {
  if (led.going) return -ENODEV;
  const trigger = triggers().get(name);
  if (!trigger && name !== "none") return -EINVAL;
  yield* setTrigger(led, trigger);
  return 0;
}

export function addAttributes(led: Led): void {
  const { lock } = led;
  addSetting(led, "brightness", {
    get: () => lock.holding(getBrightness(led)),
    set: numeric((value) => lock.holding(setBrightness(led, value))),
  });
  addSetting(led, "max_brightness", {
    *get() {
      return led.field("max_brightness");
    },
  });
  addSetting(led, "trigger", {
    *get() {
      const chosen = triggerOf(led)?.name ?? "none";
      const names = ["none", ...triggers().keys()];
      return names.map((name) => (name === chosen ? `[${name}]` : name)).join(" ");
    },
    set: (text) => lock.holding(chooseTrigger(led, text.replace(/\n$/, ""))),
  });
}
