// Polled devices: for hardware with no interrupt, a worker asks the driver while anyone listens.

import { type Blocking, running } from "../../core/context.ts";
import { EINVAL, ENOMEM } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { uintArgument } from "../../data/integer.ts";
import { requireFunction, requireInteger } from "../../objects/arguments.ts";
import { warn } from "../../printk/bug.ts";
import { abort } from "../../sched/callback.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { msecs_to_jiffies } from "../../time/jiffies.ts";
import {
  cancel_delayed_work,
  cancel_delayed_work_sync,
  DECLARE_DELAYED_WORK,
  schedule_delayed_work,
} from "../../workqueue/delayed-work.ts";
import { type input_dev, inputState, type Poller } from "./types.ts";

const DEFAULT_INTERVAL = 500;

/**
 * Has a worker call `poll(dev)`, which may sleep, for as long as the device is open. Call it before
 * registering. Gives 0 or -ENOMEM. May sleep.
 */
export function input_setup_polling(dev: input_dev, poll: (dev: input_dev) => void): number {
  might_sleep();
  const input = inputState(dev);
  requireFunction(poll, "the poll function");
  if (shouldFail("allocation")) return -ENOMEM;
  const delayed = DECLARE_DELAYED_WORK(exportSymbol(() => poller.start()));
  const { $state: work } = delayed.work;
  if (work) work.owner = undefined;
  const poller: Poller = {
    interval: DEFAULT_INTERVAL,
    *start(): Blocking<void> {
      yield* call(poll, dev);
      schedule_delayed_work(delayed, msecs_to_jiffies(poller.interval));
    },
    stop: () => call(cancel_delayed_work_sync, delayed),
    abandon() {
      cancel_delayed_work(delayed);
      if (work?.runner && work.runner !== running.task) abort(work.runner);
    },
  };
  input.poller = poller;
  return 0;
}

/** Sets the milliseconds between polls, after `input_setup_polling`. The default, and 0, mean 500. */
export function input_set_poll_interval(dev: input_dev, milliseconds: number): void {
  const { poller } = inputState(dev);
  if (poller)
    poller.interval =
      requireInteger(uintArgument(milliseconds), "the interval") >>> 0 || DEFAULT_INTERVAL;
  else warn("poller structure has not been set up");
}

/** The milliseconds between polls, or -EINVAL for a device that is not polled. */
export function input_get_poll_interval(dev: input_dev): number {
  return inputState(dev).poller?.interval ?? -EINVAL;
}
