// A ring in the style of the LMAX Disruptor: three stages work on the same slots in place, with no
// lock. Each stage owns one counter, and may go only as far as the stage before it has got.
//
//     producer (init)  ->  squarer (thread)  ->  adder (thread)  ->  the slot is free again
//
//     kmod insmod modules/disruptor.ts events=1000
//     kmod dmesg
import {
  array,
  DECLARE_WAIT_QUEUE_HEAD,
  defineModule,
  EINTR,
  IS_ERR,
  kthread_run,
  kthread_should_stop,
  kthread_stop,
  module_param,
  PTR_ERR,
  type Ptr,
  pr_info,
  smp_load_acquire,
  smp_store_release,
  struct,
  type task_struct,
  u32,
  u64,
  uint,
  variable,
  wait_event_idle,
  wait_event_killable,
  wake_up,
} from "kmod";

const SLOTS = 8;

const events = module_param(uint, 100, 0o444, "How many numbers go through the ring");

const slot = struct({ number: u32, square: u64 });
const ring = variable(array(slot, SLOTS));

// How many events each stage has finished. The release store of a counter hands those slots on, and
// pairs with the acquire load in the next stage.
const produced = variable(uint);
const squared = variable(uint);
const added = variable(uint);

// Only for sleeping when there is nothing to do: it guards no data.
const progress = DECLARE_WAIT_QUEUE_HEAD();

let sum = 0n; // the adder's, until it has stopped

interface Stage {
  name: string;
  follows: Ptr<typeof uint>;
  finished: Ptr<typeof uint>;
  handle(event: Ptr<typeof slot>): void;
}

const stages: Stage[] = [
  {
    name: "squarer",
    follows: produced,
    finished: squared,
    handle(event) {
      event.square = BigInt(event.number) ** 2n;
    },
  },
  {
    name: "adder",
    follows: squared,
    finished: added,
    handle(event) {
      sum += event.square;
    },
  },
];

function run_stage({ follows, finished, handle }: Stage): number {
  let next = 0;
  while (!kthread_should_stop()) {
    wait_event_idle(progress, () => smp_load_acquire(follows) > next || kthread_should_stop());
    // A stage that has fallen behind catches up in one batch, for the price of one store.
    const available = smp_load_acquire(follows);
    for (; next < available; next++) handle(ring.add(next % SLOTS));
    smp_store_release(finished, next);
    wake_up(progress);
  }
  return 0;
}

function produce(): number {
  for (let next = 0; next < events.value; next++) {
    if (wait_event_killable(progress, () => next - smp_load_acquire(added) < SLOTS)) return -EINTR;
    ring.add(next % SLOTS).number = next + 1;
    smp_store_release(produced, next + 1);
    wake_up(progress);
  }
  return wait_event_killable(progress, () => smp_load_acquire(added) === events.value) ? -EINTR : 0;
}

export default defineModule({
  name: "disruptor",
  license: "GPL",
  description: "A lock-free pipeline on one ring",
  pr_fmt: "disruptor: ",
  params: { events },

  init() {
    const threads: task_struct[] = [];
    try {
      for (const stage of stages) {
        const thread = kthread_run(run_stage, stage, "%s", stage.name);
        if (IS_ERR(thread)) return PTR_ERR(thread);
        threads.push(thread);
      }
      const err = produce();
      if (!err) pr_info("the squares of 1 to %u add up to %llu\n", events.value, sum);
      return err;
    } finally {
      for (const thread of threads) kthread_stop(thread);
    }
  },

  exit() {},
});
