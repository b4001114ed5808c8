import { describe } from "vitest";
import * as api from "../../../src/index.ts";
import { table } from "../../support/table.ts";

/** From 6: the arguments, the result if there is one, and the value afterwards. */
const ATOMIC_OPERATIONS = {
  read: ["v", 6, 6],
  set: ["v, 3", undefined, 3],
  add: ["3, v", undefined, 9],
  sub: ["7, v", undefined, -1],
  inc: ["v", undefined, 7],
  dec: ["v", undefined, 5],
  and: ["3, v", undefined, 2],
  andnot: ["3, v", undefined, 4],
  or: ["3, v", undefined, 7],
  xor: ["3, v", undefined, 5],
  add_return: ["3, v", 9, 9],
  sub_return: ["2, v", 4, 4],
  inc_return: ["v", 7, 7],
  dec_return: ["v", 5, 5],
  fetch_add: ["3, v", 6, 9],
  fetch_sub: ["2, v", 6, 4],
  fetch_inc: ["v", 6, 7],
  fetch_dec: ["v", 6, 5],
  fetch_and: ["3, v", 6, 2],
  fetch_andnot: ["3, v", 6, 4],
  fetch_or: ["3, v", 6, 7],
  fetch_xor: ["3, v", 6, 5],
  xchg: ["v, 3", 6, 3],
  cmpxchg: ["v, 6, 3", 6, 3],
  try_cmpxchg: ["v, old, 3", 1, 3],
  add_negative: ["-7, v", 1, -1],
  sub_and_test: ["6, v", 1, 0],
  dec_and_test: ["v", 0, 5],
  inc_and_test: ["v", 0, 7],
  add_unless: ["v, 3, 6", 0, 6],
  fetch_add_unless: ["v, 3, 5", 6, 9],
  inc_not_zero: ["v", 1, 7],
  inc_unless_negative: ["v", 1, 7],
  dec_unless_positive: ["v", 0, 6],
  dec_if_positive: ["v", 5, 5],
};
const ORDERINGS = ["", "_acquire", "_release", "_relaxed"];

describe.each([
  ["atomic", "int"],
  ["atomic64", "s64"],
  ["atomic_long", "long"],
])("%s_t", (family, type) => {
  const rows = Object.entries(ATOMIC_OPERATIONS).flatMap(([operation, [args, result, after]]) =>
    ORDERINGS.map((ordering) => `${family}_${operation}${ordering}`)
      .filter((name, index) => index === 0 || name in api)
      .map((name) => {
        const call = `${name}(${args})`;
        const read = `${family}_read(v)`;
        return result === undefined
          ? `${family}_set(v, 6); ${call};\n["${name}", ${read}] ⇒ ${name} ${after}`
          : `${family}_set(v, 6);\n[${call}, ${read}] ⇒ ${result} ${after}`;
      }),
  );
  table(
    "has every operation, in every ordering that is exported",
    `${rows.join("\n")}
    ${family}_set(v, 0);
    [${family}_dec_if_positive(v), ${family}_inc_not_zero(v), ${family}_try_cmpxchg(v, old, 3), old.value, ${family}_dec_unless_positive(v), ${family}_inc_unless_negative(v), ${family}_inc_and_test(v)] ⇒ -1 0 0 0 1 0 1`,
    `const v = variable(${family}_t), old = variable(${type}, 6);`,
  );
});

table(
  "exchanges plain words",
  `const w = variable(int, 0), old = variable(int, 0), wide = variable(u64, 1n), was = variable(u64, 0n);
  [xchg_acquire(w, 1), xchg_relaxed(w, 2), xchg_release(w, 3), cmpxchg_acquire(w, 3, 4), cmpxchg_relaxed(w, 3, 9), cmpxchg_release(w, 4, 5)] ⇒ 0 1 2 3 4 4
  [try_cmpxchg_acquire(w, old, 6), old.value, try_cmpxchg_relaxed(w, old, 6), try_cmpxchg_release(w, old, 7), w.value] ⇒ 0 5 1 0 6
  [cmpxchg64(wide, 1n, 2n), try_cmpxchg64(wide, was, 3n), was.value] ⇒ 1 0 2
  smp_store_mb(w.value, 8); mb(); rmb(); wmb(); dma_mb(); dma_rmb(); dma_wmb(); smp_mb(); smp_mb__before_atomic(); smp_mb__after_atomic(); smp_mb__after_spinlock();
  w.value ⇒ 8`,
);

/** What is off inside each form of a lock: interrupts, then softirqs. */
const MASKS = { "": "0 0", _bh: "0 1", _irq: "1 0", _irqsave: "1 0" };

describe.each([
  ["raw_spin_lock", "raw_spin_unlock", "DEFINE_RAW_SPINLOCK()"],
  ["spin_trylock", "spin_unlock", "__RAW_SPIN_LOCK_UNLOCKED()"],
  ["read_lock", "read_unlock", "__RW_LOCK_UNLOCKED()"],
  ["write_lock", "write_unlock", "DEFINE_RWLOCK()"],
  ["write_seqlock", "write_sequnlock", "__SEQLOCK_UNLOCKED()"],
  ["read_seqlock_excl", "read_sequnlock_excl", "DEFINE_SEQLOCK()"],
])("%s", (take, drop, define) => {
  const rows = Object.entries(MASKS).map(([form, masks]) => {
    const saves = form === "_irqsave";
    const lock = `${saves ? "flags = " : ""}${take}${form}(lock)`;
    return `${lock}; lockdep_assert_held(lock);
      ["${take}${form}", irqs_disabled(), in_softirq(), in_atomic()] ⇒ ${take}${form} ${masks} 1
      ${saves ? `${drop}_irqrestore(lock, flags)` : `${drop}${form}(lock)`}; lockdep_assert_not_held(lock); might_sleep();`;
  });
  table(
    "masks what each form says",
    `let flags = 0; ${rows.join("\n")}`,
    `const lock = ${define};`,
  );
});

table(
  "takes locks in their nested, killable and trying forms",
  `const s = variable(raw_spinlock_t), rw = variable(rwlock_t), sem = variable(rw_semaphore), m = DEFINE_MUTEX(); let flags = 0; raw_spin_lock_init(s); rwlock_init(rw); init_rwsem(sem);
  raw_spin_lock_nested(s, 1); assert_spin_locked(s); lockdep_assert_held_once(s); lockdep_assert_preemption_disabled(); lockdep_assert_irqs_enabled();
  [raw_spin_is_locked(s), raw_spin_trylock(s), raw_spin_trylock_irqsave(s), irqs_disabled(), in_irq()] ⇒ 1 0 0 0 0
  raw_spin_unlock(s); spin_lock_nested(s, 1); spin_unlock(s); flags = spin_lock_irqsave_nested(s, 1); lockdep_assert_irqs_disabled();
  [irqs_disabled_flags(flags), irqs_disabled_flags(local_save_flags())] ⇒ 0 1
  spin_unlock_irqrestore(s, flags); write_lock_nested(rw, 1); lockdep_assert_held_write(rw); write_unlock(rw);
  [(flags = write_trylock_irqsave(rw)) !== 0, irqs_disabled()] ⇒ 1 1
  write_unlock_irqrestore(rw, flags); down_read_nested(sem, 1); lockdep_assert_held_read(sem); rwsem_assert_held(sem); up_read(sem);
  down_write_nested(sem, 1); rwsem_assert_held_write(sem); up_write(sem); const other = __RWSEM_INITIALIZER(), gate = DEFINE_SEMAPHORE(1);
  [down_read_killable(other), rwsem_is_contended(other), down_write_trylock(other), down_killable(gate), down_trylock(gate)] ⇒ 0 0 0 0 1
  up_read(other); up(gate); mutex_lock_io(m); mutex_unlock(m); const count = ATOMIC_INIT(2);
  for (const lock of [mutex_lock_killable, mutex_lock_killable_nested, mutex_lock_interruptible_nested]) { if (lock(m, 1)) return -EIO; mutex_unlock(m); }
  [atomic_dec_and_mutex_lock(count, m), mutex_is_locked(m), atomic_dec_and_mutex_lock(count, m), mutex_is_locked(m)] ⇒ 0 0 1 1
  mutex_unlock(m); preempt_disable(); const seq = SEQCNT_ZERO(), start = read_seqcount_begin(seq); write_seqcount_begin(seq); write_seqcount_end(seq); raw_write_seqcount_begin(seq); raw_write_seqcount_end(seq); preempt_enable_no_resched();
  [start, read_seqcount_retry(seq, start), raw_read_seqcount(seq), (seqcount_init(seq), raw_read_seqcount(seq))] ⇒ 0 1 4 0
  const sl = variable(seqlock_t); seqlock_init(sl);
  read_seqretry(sl, read_seqbegin(sl)) ⇒ 0`,
);

table(
  "keeps a copy for each CPU",
  `const p = alloc_percpu_gfp(int, GFP_KERNEL), mine = get_cpu_ptr(p); this_cpu_write(p, 5); this_cpu_sub(p, 1);
  [this_cpu_read(p), this_cpu_add_return(p, 3), this_cpu_sub_return(p, 2), this_cpu_inc_return(p), this_cpu_dec_return(p)] ⇒ 4 7 5 6 5
  __this_cpu_write(p, 1); __this_cpu_add(p, 9); __this_cpu_sub(p, 2); __this_cpu_inc(p); __this_cpu_inc(p); __this_cpu_dec(p);
  [__this_cpu_read(p), mine.value, raw_cpu_ptr(p).value, get_cpu_var(p).value, per_cpu_ptr(p, 1 - smp_processor_id()).value] ⇒ 9 9 9 9 0
  put_cpu_var(p); put_cpu_ptr(p); free_percpu(p);
  [num_online_cpus(), num_possible_cpus(), num_present_cpus(), cpu_online(1), cpu_possible(2), ...for_each_online_cpu(), ...for_each_present_cpu()] ⇒ 2 2 2 1 0 0 1 0 1`,
);

table(
  "reads under each flavour of RCU",
  `const s = struct({ n: int, rcu: rcu_head }), make = () => cast(s, kzalloc(sizeof(s), GFP_KERNEL)); RCU_INIT_POINTER(shared, make());
  rcu_read_lock_bh(); const a = rcu_dereference_bh(shared); rcu_read_unlock_bh(); rcu_read_lock_sched(); const b = rcu_dereference_sched(shared); rcu_read_unlock_sched();
  [a === b, rcu_dereference_raw(shared) === a, rcu_dereference_check(shared, true) === a, rcu_read_lock_held()] ⇒ 1 1 1 0
  const domain = variable(srcu_struct); let calls = 0;
  init_srcu_struct(domain) ⇒ 0
  const index = srcu_read_lock(domain); call_srcu(domain, a.rcu, () => { WRITE_ONCE(calls, 1); }); msleep(100);
  [srcu_read_lock_held(domain), srcu_read_lock_held(fixed), READ_ONCE(calls)] ⇒ 1 0 0
  srcu_read_unlock(domain, index); srcu_barrier(domain);
  calls ⇒ 1
  synchronize_srcu_expedited(fixed); synchronize_rcu_expedited(); cleanup_srcu_struct(domain);
  kvfree_rcu(a, "rcu"); kfree_rcu_mightsleep(make()); kvfree_rcu_mightsleep(vmalloc(9)); rcu_barrier();`,
  "let shared = null; const fixed = DEFINE_STATIC_SRCU();",
);
