// A lock-free stack of free buffers, and the ABA problem. With tagged=0 it is WRONG ON PURPOSE.
//
// A pop reads the top (A) and the one below it (B), then swaps A for B with cmpxchg. If others pop
// A and B in between and push A back, the top is A again and the swap succeeds: B is on the stack
// although somebody has it. A tag that changes with every swap makes that stale cmpxchg fail.
//
//     kmod run -- sh -c 'kmod insmod modules/lockfree_stack.ts; kmod dmesg'
//     kmod run -- sh -c 'kmod insmod modules/lockfree_stack.ts tagged=0; kmod dmesg'
import {
  ATOMIC_INIT,
  array,
  atomic_dec,
  atomic_inc,
  atomic_inc_return,
  atomic_read,
  atomic_t,
  bool,
  cmpxchg,
  complete,
  cond_resched,
  DECLARE_COMPLETION,
  defineModule,
  get_random_u32_below,
  HZ,
  IS_ERR,
  kthread_run,
  kthread_should_stop,
  kthread_stop,
  module_param,
  PTR_ERR,
  pr_info,
  READ_ONCE,
  schedule_timeout_interruptible,
  smp_load_acquire,
  struct,
  type task_struct,
  u16,
  u64,
  variable,
  WRITE_ONCE,
  wait_for_completion,
} from "kmod";

const BUFFERS = 6;
const THREADS = 3;
const ROUNDS = 40;
const NONE = 0xffff;

const tagged = module_param(bool, true, 0o444, "Guard against ABA; 0 shows the bug");

const buffer = struct({ below: u16, users: atomic_t });
const buffers = variable(array(buffer, BUFFERS));

// The top buffer's index in the low 16 bits and the tag above them, so one cmpxchg covers both.
const top = variable(u64, NONE);
const clashes = ATOMIC_INIT(0);
const finished = DECLARE_COMPLETION();

function index_of(word: bigint): number {
  return Number(word & 0xffffn);
}

function successor(word: bigint, index: number): bigint {
  const tag = tagged.value ? (word >> 16n) + 1n : 0n;
  return (tag << 16n) | BigInt(index);
}

function push(index: number): void {
  for (;;) {
    const old = READ_ONCE(top.value);
    WRITE_ONCE(buffers.add(index).below, index_of(old));
    if (cmpxchg(top, old, successor(old, index)) === old) return;
  }
}

function pop(): number {
  for (;;) {
    const old = smp_load_acquire(top);
    const index = index_of(old);
    if (index === NONE) return NONE;
    const below = READ_ONCE(buffers.add(index).below);
    // Dawdling widens the window, which is there in any case.
    for (let turns = get_random_u32_below(8); turns > 0; turns--) cond_resched();
    if (cmpxchg(top, old, successor(old, below)) === old) return index;
  }
}

function borrower(): number {
  const borrowed: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const index of [pop(), pop()]) {
      if (index === NONE) continue;
      if (atomic_inc_return(buffers.add(index).users) > 1) atomic_inc(clashes);
      borrowed.push(index);
    }
    for (const index of borrowed.splice(0)) {
      atomic_dec(buffers.add(index).users);
      push(index);
      cond_resched();
    }
  }
  complete(finished);
  while (!kthread_should_stop()) schedule_timeout_interruptible(HZ);
  return 0;
}

export default defineModule({
  name: "lockfree_stack",
  license: "GPL",
  description: "A lock-free stack, with and without tags against ABA",
  pr_fmt: "lockfree_stack: ",
  params: { tagged },

  init() {
    for (let index = 0; index < BUFFERS; index++) push(index);
    const threads: task_struct[] = [];
    try {
      for (let i = 0; i < THREADS; i++) {
        const thread = kthread_run(borrower, null, "borrower/%d", i);
        if (IS_ERR(thread)) return PTR_ERR(thread);
        threads.push(thread);
      }
      for (const _ of threads) wait_for_completion(finished);
    } finally {
      for (const thread of threads) kthread_stop(thread);
    }
    pr_info("a buffer had two users at once %d times\n", atomic_read(clashes));
    return 0;
  },

  exit() {},
});
