import { table } from "../../support/table.ts";

table(
  "restarts a cancelled hrtimer for the time that it had",
  `const timer = variable(hrtimer); hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL); timer.function = () => HRTIMER_NORESTART;
  hrtimer_start(timer, ns_to_ktime(100e6), HRTIMER_MODE_REL);
  [hrtimer_active(timer), hrtimer_cancel(timer), hrtimer_active(timer)] ⇒ 1 1 0
  msleep(50); hrtimer_restart(timer);
  hrtimer_active(timer) ⇒ 1
  msleep(60);
  hrtimer_active(timer) ⇒ 0
  [ns_to_ktime(1500), jiffies_to_msecs(HZ), jiffies_to_msecs(3)] ⇒ 1500 1000 12`,
);
