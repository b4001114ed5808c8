// System sleep. A write to /sys/power/state takes every bound device down, newest first, and the
// machine wakes at once. Tasks are not frozen meanwhile.
import { type Blocking, perKernel } from "../../core/context.ts";
import { EINVAL } from "../../core/errno.ts";
import { call } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { stringOf } from "../../data/cstring.ts";
import { builtin } from "../../fs/builtin.ts";
import { integerResult } from "../../fs/results.ts";
import { attributeFile } from "../../fs/sysfs/attribute-file.ts";
import { sysfs_emit } from "../../fs/sysfs/emit.ts";
import { SleepLock } from "../../sched/sleep-lock.ts";
import { deviceState } from "./accessors.ts";
import { registeredDevices } from "./device.ts";
import { dev_err } from "./printk.ts";
import type { DeviceState, dev_pm_ops, device } from "./types.ts";

type Method = keyof dev_pm_ops;
type Transition = readonly [down: Method, up: Method];

/** Hibernation quiets the devices for a snapshot, wakes them to write it, and then powers off. */
const STATES = new Map<string, readonly Transition[]>([
  ["freeze", [["suspend", "resume"]]],
  ["mem", [["suspend", "resume"]]],
  [
    "disk",
    [
      ["freeze", "thaw"],
      ["poweroff", "restore"],
    ],
  ],
]);

const transitionLock = perKernel(() => new SleepLock("another suspend"));

/** One pair of methods for every kind of sleep. May be given C's name argument first. */
export function DEFINE_SIMPLE_DEV_PM_OPS(
  ...args:
    | [suspend: dev_pm_ops[Method], resume: dev_pm_ops[Method]]
    | [name: string, suspend: dev_pm_ops[Method], resume: dev_pm_ops[Method]]
): dev_pm_ops {
  const [suspend, resume] = args.slice(-2) as dev_pm_ops[Method][];
  return { suspend, resume, freeze: suspend, thaw: resume, poweroff: suspend, restore: resume };
}

/** Gives its argument. In a kernel built without system sleep, Linux's gives null. */
export function pm_sleep_ptr<Pointer>(pointer: Pointer): Pointer {
  return pointer;
}

export interface Sleeper {
  readonly dev: device;
  readonly state: DeviceState;
  /** A driver that was bound in the meantime was never taken down, and is left alone. */
  readonly driver: DeviceState["driver"];
}

/** The devices whose drivers have methods for sleep, oldest first. */
export function sleepers(): Sleeper[] {
  return registeredDevices().flatMap((dev) => {
    const state = deviceState(dev);
    const { driver } = state;
    return marked(() => driver?.driver.pm) ? [{ dev, state, driver }] : [];
  });
}

function* tell({ dev, state, driver }: Sleeper, method: Method): Blocking<number> {
  const callback = driver && state.driver === driver && marked(() => driver.driver.pm?.[method]);
  const error = callback ? integerResult(method, yield* call(callback, dev)) : 0;
  const verb = method === "poweroff" ? "hibernate" : method;
  if (error) dev_err(dev, "PM: failed to %s: error %d\n", verb, error);
  return error;
}

/** If a device refuses to go down, those that did come up again. */
function* sleepAndWake([down, up]: Transition): Blocking<number> {
  const asleep: Sleeper[] = [];
  let error = 0;
  for (const sleeper of sleepers().reverse()) {
    error = yield* sleeper.state.lock.holding(tell(sleeper, down));
    if (error) break;
    asleep.unshift(sleeper);
  }
  for (const sleeper of asleep) yield* sleeper.state.lock.holding(tell(sleeper, up));
  return error;
}

function* enter(transitions: readonly Transition[]): Blocking<number> {
  let error = 0;
  for (const transition of transitions) error ||= yield* sleepAndWake(transition);
  return error;
}

/** Makes /sys/power/state. */
export function initPowerManagement(): void {
  builtin("/sys/power/state", () =>
    attributeFile({
      mode: 0o644,
      *show(page) {
        return sysfs_emit(page, "%s\n", [...STATES.keys()].join(" "));
      },
      *store(page, count) {
        const transitions = STATES.get(stringOf(page).replace(/\n$/, ""));
        return transitions
          ? (yield* transitionLock().holding(enter(transitions))) || count
          : -EINVAL;
      },
    }),
  );
}
