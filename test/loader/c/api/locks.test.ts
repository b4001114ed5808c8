// Locks, guards, RCU and per-CPU data, as C writes them.
import { describe, expect, it } from "vitest";
import { runC } from "../../../support/c.ts";
import { lineOf } from "../../../support/machine.ts";

const includes = ["notifier", "percpu", "rculist", "semaphore", "seqlock", "srcu"];

function logOf(body) {
  const machine = runC(body, { includes });
  expect(machine.findings.map(({ message }) => message)).toEqual([]);
  return machine.dmesg;
}

describe("guards", () => {
  it("hold a lock until the scope ends, by any way out", () => {
    const log = logOf(String.raw`
      static DEFINE_MUTEX(m);
      static DEFINE_SPINLOCK(s);
      static DECLARE_RWSEM(rw);
      DEFINE_STATIC_SRCU(domain);
      static int held(void) { guard(mutex)(&m); guard(rcu)(); return mutex_is_locked(&m); }
      static int busy(void) { scoped_cond_guard(mutex_try, return -EBUSY, &m) {} return 0; }
      static int init(void) {
        pr_info("%d\n", held());
        scoped_guard(mutex, &m) {
          scoped_guard(mutex_try, &m) pr_info("taken twice\n");
          pr_info("%d\n", busy());
        }
        scoped_guard(spinlock_irqsave, &s) { pr_info("%d\n", irqs_disabled()); break; }
        scoped_guard(rwsem_read, &rw) { lockdep_assert_held_read(&rw); goto out; }
      out:
        scoped_guard(srcu, &domain) pr_info("%d\n", srcu_read_lock_held(&domain));
        scoped_guard(irqsave) scoped_guard(preempt) pr_info("%d\n", preempt_count());
        pr_info("%d %d %d\n", busy(), rwsem_is_locked(&rw), preemptible());
        return 0;
      }`);
    expect(log).toEqual(["1", "-16", "1", "1", "1", "0 0 1"]);
  });

  it.each([
    ...["spinlock", "spinlock_bh", "spinlock_irq", "spinlock_try", "spinlock_irq_try"].map(
      (kind) => [kind, "DEFINE_SPINLOCK"],
    ),
    ["spinlock_irqsave_try", "DEFINE_SPINLOCK"],
    ...["", "_irq", "_irqsave", "_try", "_irqsave_try"].map((kind) => [
      `raw_spinlock${kind}`,
      "DEFINE_RAW_SPINLOCK",
    ]),
    ...["read", "write"].flatMap((side) =>
      ["", "_irq", "_irqsave"].map((kind) => [`${side}_lock${kind}`, "DEFINE_RWLOCK"]),
    ),
    ...["read_try", "read_intr", "write", "write_try"].map((kind) => [
      `rwsem_${kind}`,
      "DECLARE_RWSEM",
    ]),
    ["mutex_intr", "DEFINE_MUTEX"],
  ])("take and release a %s", (kind, define) => {
    const log = logOf(String.raw`
      static ${define}(lock);
      static int init(void) {
        scoped_guard(${kind}, &lock) pr_info("%d %d\n", lockdep_is_held(&lock), irqs_disabled());
        pr_info("%d %d\n", lockdep_is_held(&lock), preemptible());
        return 0;
      }`);
    expect(log).toEqual([`1 ${Number(kind.includes("irq"))}`, "0 1"]);
  });

  it("may be a module's own, as may classes and ways to free", () => {
    const log = logOf(String.raw`
      DEFINE_GUARD(door, int, pr_info("open %d\n", _T), pr_info("shut %d\n", _T))
      DEFINE_GUARD_COND(door, _if, _T > 0)
      DEFINE_LOCK_GUARD_0(quiet, _T->level = 3, pr_info("level %d\n", _T->level), int level)
      DEFINE_LOCK_GUARD_1(count, int, ++*_T->lock, --*_T->lock)
      DEFINE_CLASS(twice, int, pr_info("was %d\n", _T), 2 * n, int n)
      DEFINE_FREE(said, const char *, if (_T) pr_info("%s\n", _T))
      static char *make(bool keep) {
        char *p __free(kfree) = kstrdup("kept", GFP_KERNEL);
        if (!keep) return NULL;
        return_ptr(p);
      }
      static int init(void) {
        int users = 0;
        char *text __free(kfree) = make(true);
        const char *last __free(said) = text;
        CLASS(twice, number)(21);
        make(false);
        scoped_guard(door, 1) scoped_guard(door_if, 0) pr_info("let in\n");
        scoped_guard(quiet) scoped_guard(count, &users) pr_info("%d\n", users);
        return users;
      }`);
    expect(log).toEqual(["open 1", "shut 1", "1", "level 3", "was 42", "kept"]);
  });

  it("are blamed at the module's line, under the lock's name in C", () => {
    const body = `
      static struct { int n; struct mutex lock; } one, *dev = &one;
      static int init(void) {
        mutex_init(&dev->lock);
        guard(mutex)(&dev->lock);
        guard(mutex)(&dev->lock); // again
        return 0;
      }`;
    const [{ message, sites }] = runC(body).findings;
    expect(message).toContain("mutex dev->lock");
    expect(sites[0].line).toBe(lineOf(body, "again"));
  });
});

describe("locks", () => {
  it("are ready when they are defined", () => {
    const log = logOf(String.raw`
      static DEFINE_SEQLOCK(seq);
      static seqcount_t count = SEQCNT_ZERO(count);
      static struct { struct rw_semaphore rw; } pair = { __RWSEM_INITIALIZER(pair.rw) };
      static struct lock_class_key key;
      static DEFINE_STATIC_KEY_TRUE(on);
      static DEFINE_STATIC_KEY_FALSE(off);
      static int init(void) {
        unsigned long flags;
        unsigned int start = read_seqbegin(&seq), other = read_seqcount_begin(&count);
        write_seqlock_irqsave(&seq, flags);
        lockdep_assert_held(&seq);
        write_seqcount_begin(&count);
        write_seqcount_end(&count);
        write_sequnlock_irqrestore(&seq, flags);
        pr_info("%d %d\n", read_seqretry(&seq, start), read_seqcount_retry(&count, other));
        lockdep_set_class(&pair.rw, &key);
        down_write_nested(&pair.rw, 1);
        pr_info("%d\n", lockdep_is_held(&pair.rw));
        up_write(&pair.rw);
        static_branch_inc(&off);
        static_branch_disable(&on);
        pr_info("%d %d\n", static_branch_unlikely(&off), static_key_enabled(&on));
        local_bh_disable();
        pr_info("%lx %lx %d\n", in_interrupt(), in_serving_softirq(), in_task());
        local_bh_enable();
        return 0;
      }`);
    expect(log).toEqual(["1 1", "1", "1 0", "200 0 1"]);
  });

  it("guard a notifier chain", () => {
    const log = logOf(String.raw`
      static BLOCKING_NOTIFIER_HEAD(chain);
      static ATOMIC_NOTIFIER_HEAD(empty);
      static int hear(struct notifier_block *nb, unsigned long action, void *data) {
        pr_info("%d %lu %s\n", nb->priority, action, (char *)data);
        return notifier_from_errno(-EIO);
      }
      static struct notifier_block block = { .notifier_call = hear, .priority = 2 };
      static int init(void) {
        blocking_notifier_chain_register(&chain, &block);
        pr_info("%d\n", notifier_to_errno(blocking_notifier_call_chain(&chain, -1UL, "news")));
        return atomic_notifier_call_chain(&empty, 0, NULL);
      }`);
    expect(log).toEqual(["2 18446744073709551615 news", "-5"]);
  });
});

describe("RCU lists", () => {
  const items = `
    struct item { int n; struct list_head node; struct hlist_node hash; struct rcu_head rcu; };
    static LIST_HEAD(list);
    static HLIST_HEAD(bucket);
    static DEFINE_MUTEX(lock);`;

  it("are walked by readers and by the updater", () => {
    const log = logOf(String.raw`${items}
      static int init(void) {
        struct item *item;
        for (int n = 1; n <= 3; n++) {
          item = kzalloc(sizeof(*item), GFP_KERNEL);
          item->n = n;
          list_add_tail_rcu(&item->node, &list);
          hlist_add_head_rcu(&item->hash, &bucket);
        }
        scoped_guard(rcu) {
          hlist_for_each_entry_rcu(item, &bucket, hash) pr_info("h%d\n", item->n);
          item = list_first_or_null_rcu(&list, struct item, node);
          list_for_each_entry_continue_rcu(item, &list, node) pr_info("c%d\n", item->n);
        }
        guard(mutex)(&lock);
        guard(rcu)();
        list_for_each_entry_rcu(item, &list, node, lockdep_is_held(&lock)) {
          list_del_rcu(&item->node);
          kfree_rcu(item, rcu);
        }
        return list_first_or_null_rcu(&list, struct item, node) ? -EEXIST : 0;
      }`);
    expect(log).toEqual(["h3", "h2", "h1", "c2", "c3"]);
  });

  it("may not be walked outside a read section", () => {
    const body = `${items}
      static int init(void) {
        struct item *item;
        list_for_each_entry_rcu(item, &list, node, true) {}
        list_for_each_entry_rcu(item, &list, node) {} // unprotected
        return 0;
      }`;
    expect(runC(body, { includes }).found).toEqual([
      `lock-not-held:${lineOf(body, "unprotected")}`,
    ]);
  });
});

describe("per-CPU data", () => {
  it("has a copy for each CPU, which starts with the initial value", () => {
    const log = logOf(String.raw`
      struct stats { u64 sent; char *name; };
      static DEFINE_PER_CPU(int, hits) = 5;
      static DEFINE_PER_CPU(long[2], pair) = { 1, 2 };
      static DEFINE_PER_CPU(struct stats, fixed) = { .name = "fixed" };
      static int init(void) {
        struct stats __percpu *stats = alloc_percpu(struct stats);
        int cpu, here = get_cpu();
        this_cpu_inc(hits);
        __this_cpu_sub(pair[1], 9);
        this_cpu_add(stats->sent, 1ULL << 60);
        this_cpu_write(fixed.name, "mine");
        pr_info("%d %s\n", this_cpu_add_return(hits, 4), this_cpu_read(fixed.name));
        get_cpu_var(hits)++;
        put_cpu_var(hits);
        for_each_possible_cpu(cpu) {
          int which = here ^ cpu;
          pr_info("%d %ld %llx %s\n", per_cpu(hits, which), per_cpu(pair, which)[1],
                  per_cpu_ptr(stats, which)->sent, per_cpu(fixed, which).name);
        }
        put_cpu();
        free_percpu(stats);
        pr_info("%*pbl\n", cpumask_pr_args(cpu_online_mask));
        return 0;
      }`);
    expect(log).toEqual(["10 mine", "11 -7 1000000000000000 mine", "5 2 0 fixed", "0-1"]);
  });
});
