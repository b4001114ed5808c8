// Starting a timer again. Linux: kernel/time/timer.c and kernel/time/hrtimer.c.
import { table } from "../../support/table.ts";

table(
  "ignores a timer that was shut down, until it is set up again",
  `timer_setup(timer, fire, 0); timer_shutdown_sync(timer);
  [mod_timer(timer, jiffies + 1), timer_pending(timer)] ⇒ 0 0
  timer_setup(timer, fire, 0);
  [mod_timer(timer, jiffies + 5), timer_pending(timer)] ⇒ 0 1
  msleep(100);
  atomic_read(fired) ⇒ 1
  timer_shutdown_sync(timer);`,
  "const timer = variable(timer_list), fired = ATOMIC_INIT(0), fire = () => atomic_inc(fired);",
);

table(
  "forwards an hrtimer to the first period that ends after now",
  `hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
  forward(999) ⇒ 0 1000
  forward(1000) ⇒ 1 1100
  forward(1099) ⇒ 1 1100
  forward(1100) ⇒ 2 1200
  forward(1350) ⇒ 4 1400`,
  `const timer = variable(hrtimer);
  function forward(now) {
    hrtimer_set_expires(timer, 1000);
    return [hrtimer_forward(timer, now, 100), hrtimer_get_expires(timer)];
  }`,
);
