import { describe, expect, it } from "vitest";
import { lineOf, Machine } from "../../support/machine.ts";
import { runRows, table } from "../../support/table.ts";

describe("initialisers", () => {
  table(
    "set a field up where it lies",
    `list_add(box.node, box.items);
    [list_is_singular(box.items), list_empty(box.spare), list_empty(plain.items)] ⇒ 1 1 1
    mutex_lock(box.lock); spin_lock(box.guard);
    [mutex_is_locked(box.lock), spin_is_locked(box.guard)] ⇒ 1 1
    spin_unlock(box.guard); mutex_unlock(box.lock);
    schedule_work(box.work); schedule_delayed_work(box.later, 1);
    wait_for_completion(box.done); wait_for_completion(box.done); wake_up(box.readers);
    flush_work(box.work); flush_delayed_work(box.later);`,
    `const s = struct({ items: list_head, spare: list_head, node: list_head, lock: mutex, guard: spinlock_t, readers: wait_queue_head_t, done: completion, work: work_struct, later: delayed_work });
    const box = variable(s, { items: LIST_HEAD_INIT(), spare: LIST_HEAD_INIT("box.spare"), lock: __MUTEX_INITIALIZER(), guard: __SPIN_LOCK_UNLOCKED(), readers: __WAIT_QUEUE_HEAD_INITIALIZER(), done: COMPLETION_INITIALIZER(),
      work: __WORK_INITIALIZER((w) => complete(container_of(w, s, "work").done)), later: __DELAYED_WORK_INITIALIZER((w) => complete(container_of(w, s, "later.work").done)) });
    const plain = { items: LIST_HEAD_INIT() };`,
  );
});

describe.each([1, 2, 3, 4])("under seed %i", (seed) => {
  const run = (rows, top) => {
    const machine = runRows(rows, top, { seed });
    expect([machine.rmmod(), machine.found]).toEqual([0, []]);
  };

  it("runs a kthread_worker's work in order", () => {
    run(
      `const worker = kthread_create_worker(0, "pump/%d", 3);
      worker.task.comm ⇒ pump/3
      kthread_init_delayed_work(late, () => { seen += "c"; });
      [kthread_queue_work(worker, a), kthread_queue_work(worker, b), kthread_queue_work(worker, b)] ⇒ 1 1 0
      kthread_flush_work(b);
      seen ⇒ ab
      [kthread_queue_delayed_work(worker, late, 100), kthread_mod_delayed_work(worker, late, 2)] ⇒ 1 1
      msleep(20); kthread_flush_worker(worker);
      [seen, kthread_mod_delayed_work(worker, late, 100), kthread_cancel_delayed_work_sync(late)] ⇒ abc 0 1
      kthread_queue_work(worker, a); kthread_queue_work(worker, b);
      [kthread_cancel_work_sync(b), kthread_cancel_work_sync(b)] ⇒ 1 0
      kthread_destroy_worker(worker);
      seen ⇒ abca
      kthread_init_worker(own); const thread = kthread_run(kthread_worker_fn, own, "own");
      kthread_init_work(b, () => { seen = current.comm; }); kthread_queue_work(own, b); kthread_flush_worker(own);
      [seen, kthread_stop(thread)] ⇒ own 0
      const bound = kthread_create_worker_on_cpu(1, 0, "bound");
      kthread_init_work(b, () => { seen = smp_processor_id(); }); kthread_queue_work(bound, b); kthread_destroy_worker(bound);
      seen ⇒ 1`,
      `let seen = ""; const late = variable(kthread_delayed_work), own = variable(kthread_worker);
      const a = DEFINE_KTHREAD_WORK(() => { msleep(5); seen += "a"; }), b = DEFINE_KTHREAD_WORK(() => { seen += "b"; });`,
    );
  });

  it("loses no wake-up in wait_woken, and calls a module's own wake function", () => {
    run(
      `const wait = DEFINE_WAIT_FUNC(woken_wake_function);
      add_wait_queue(wq, wait); wake_up(wq);
      [wait.flags, wait_woken(wait, TASK_INTERRUPTIBLE, 50), wait.flags, wait_woken(wait, TASK_INTERRUPTIBLE, 2)] ⇒ 2 50 0 0
      schedule_work(work); mutex_lock(lock);
      while (!ready) { mutex_unlock(lock); wait_woken(wait, TASK_INTERRUPTIBLE, MAX_SCHEDULE_TIMEOUT); mutex_lock(lock); }
      mutex_unlock(lock); remove_wait_queue(wq, wait); flush_work(work);
      const hook = variable(wait_queue_entry_t); const calls = [];
      init_waitqueue_func_entry(hook, (entry, mode, flags, key) => { calls.push([entry === hook, mode, key, irqs_disabled()]); return 0; });
      add_wait_queue(wq, hook); wake_up(wq); wake_up_poll(wq, EPOLLIN); wake_up_interruptible_poll(wq, EPOLLOUT); remove_wait_queue(wq, hook);
      calls ⇒ 1 3 null 1 1 3 1 1 1 1 4 1
      init_wait(hook); hook.func = (entry, mode, flags, key) => key === EPOLLIN ? autoremove_wake_function(entry, mode, flags, key) : 0;
      prepare_to_wait(wq, hook, TASK_INTERRUPTIBLE); wake_up(wq); const before = waitqueue_active(wq); wake_up_poll(wq, EPOLLIN);
      [before, waitqueue_active(wq), default_wake_function(hook, TASK_NORMAL, 0, null)] ⇒ 1 0 0
      finish_wait(wq, hook);`,
      `let ready = false; const wq = DECLARE_WAIT_QUEUE_HEAD(), lock = DEFINE_MUTEX();
      const work = DECLARE_WORK(() => { mutex_lock(lock); ready = true; mutex_unlock(lock); wake_up(wq); });`,
    );
  });

  it("calls a function on other CPUs with interrupts off", () => {
    run(
      `on_each_cpu(note, 1, 1);
      taken() ⇒ 1 1
      [smp_call_function_single(1, note, 5, 1), smp_call_function_single(2, note, 5, 1), taken()] ⇒ 0 -6 0 5
      on_each_cpu_mask(cpumask_of(0), note, 7, true);
      taken() ⇒ 7 0
      const self = get_cpu(); smp_call_function(note, 1, 1); smp_call_function_many(cpu_online_mask, note, 2, 1); put_cpu();
      [per_cpu(hits, self).value, per_cpu(hits, 1 - self).value] ⇒ 0 3`,
      `const hits = DEFINE_PER_CPU(int); function note(n) { if (irqs_disabled()) this_cpu_ptr(hits).value += n; }
      function taken() { const all = []; for (const cpu of for_each_cpu(cpu_possible_mask)) { all.push(per_cpu(hits, cpu).value); per_cpu(hits, cpu).value = 0; } return all; }`,
    );
  });
});

table(
  "keeps sets of CPUs",
  `const a = variable(cpumask), b = variable(cpumask_t); cpumask_clear(a); cpumask_setall(b);
  [cpumask_empty(a), cpumask_first(a), cpumask_weight(b), cpumask_equal(b, cpu_present_mask)] ⇒ 1 2 2 1
  cpumask_set_cpu(1, a);
  [cpumask_test_cpu(0, a), cpumask_test_cpu(1, a), cpumask_next(0, a), cpumask_next(1, a), cpumask_bits(a)[0]] ⇒ 0 1 1 2 2
  formatted("%*pbl %*pb", ...cpumask_pr_args(b), ...cpumask_pr_args(a)) ⇒ 0-1 2
  [cpumask_andnot(b, b, a), cpumask_first(b), cpumask_and(b, a, b)] ⇒ 1 0 0
  cpumask_or(b, a, cpumask_of(0)); cpumask_copy(a, b); cpumask_clear_cpu(1, a);
  [...for_each_cpu(a)] ⇒ 0`,
);

table(
  "sleeps to the nanosecond in schedule_hrtimeout",
  `const start = ktime_get(); set_current_state(TASK_UNINTERRUPTIBLE);
  [schedule_hrtimeout(variable(s64, 1500000n), HRTIMER_MODE_REL), ktime_us_delta(ktime_get(), start) / 100n] ⇒ 0 15
  set_current_state(TASK_UNINTERRUPTIBLE);
  [schedule_hrtimeout_range(start + 3000000n, 0, HRTIMER_MODE_ABS), ktime_ms_delta(ktime_get(), start)] ⇒ 0 3
  schedule_hrtimeout(1000000000n, HRTIMER_MODE_REL) ⇒ -4
  set_current_state(TASK_INTERRUPTIBLE);
  [schedule_hrtimeout(0n, HRTIMER_MODE_REL), current.__state] ⇒ 0 0
  sleeper = current; mod_timer(alarm, jiffies + 2); set_current_state(TASK_INTERRUPTIBLE);
  schedule_hrtimeout(null, HRTIMER_MODE_ABS) ⇒ -4
  timer_delete_sync(alarm);`,
  "let sleeper; const alarm = DEFINE_TIMER(() => wake_up_process(sleeper));",
);

table(
  "finds a task by its pid and signals it",
  `const thread = kthread_run(() => { allow_signal(SIGUSR1); complete(ready); for (let i = 0; i < 2; i++) { msleep_interruptible(9000); got += signal_pending(current); flush_signals(current); complete(ready); } return 0; }, null, "t");
  wait_for_completion(ready); const number = thread.pid, id = find_get_pid(number), info = variable(kernel_siginfo);
  [pid_nr(id) === number, pid_vnr(null), id === task_pid(thread), id === task_tgid(thread), id === find_vpid(number), find_get_pid(30000)] ⇒ 1 0 1 1 1 null
  const task = get_pid_task(id, PIDTYPE_PID); clear_siginfo(info); info.si_code = SI_QUEUE;
  [task === thread, send_sig_info(99, SEND_SIG_PRIV, task), send_sig_info(SIGUSR1, info, task)] ⇒ 1 -22 0
  wait_for_completion(ready);
  kill_pid(id, SIGUSR1, 1) ⇒ 0
  kthread_stop_put(task);
  [got, pid_task(id, PIDTYPE_PID), kill_pid(id, SIGUSR1, 1), find_vpid(number)] ⇒ 2 null -3 null
  put_pid(get_pid(id)); put_pid(id); put_pid(null); put_pid(get_task_pid(current, PIDTYPE_TGID));`,
  "let got = 0; const ready = DECLARE_COMPLETION();",
);

describe("mistakes", () => {
  const freeing = (wait) =>
    `const s = struct({ wq: wait_queue_head_t, done: completion }); const p = cast(s, kzalloc(sizeof(s), GFP_KERNEL));
    init_waitqueue_head(p.wq); init_completion(p.done); kthread_run(() => ${wait}, null, "t"); msleep(9);
    kfree(p); // here`;

  it.each([
    ["freed-while-in-use", freeing("wait_event_interruptible(p.wq, () => false)")],
    ["freed-while-in-use", freeing("wait_for_completion(p.done)")],
    ["kernel-warning", "\nmod_timer(DECLARE_DELAYED_WORK(() => {}).timer, jiffies); // here"],
    ["stale-task", "\nput_pid(task_pid(current)); // here"],
    ["sleep-in-atomic", "smp_call_function_single(1, () => {\nmsleep(1); // here\n}, null, 1);"],
    [
      "kernel-warning",
      "local_irq_disable();\non_each_cpu(() => {}, null, 1); // here\nlocal_irq_enable();",
    ],
    [
      "waits-for-itself",
      `const w = kthread_create_worker(0, "w"); kthread_queue_work(w, DEFINE_KTHREAD_WORK(() => {
      kthread_flush_worker(w); // here\n})); kthread_destroy_worker(w);`,
    ],
  ])("names the line of %s", (kind, body) => {
    const machine = new Machine();
    machine.load(`function init() { ${body}\nreturn 0; }`);
    expect(machine.found).toEqual([`${kind}:${lineOf(body, "// here")}`]);
  });

  it("reports a forgotten kthread_worker once, with the call that ends it", () => {
    const machine = new Machine();
    machine.load('function init() { kthread_create_worker(0, "w"); return 0; }');
    machine.rmmod();
    expect(machine.findings).toMatchObject([{ help: expect.stringMatching(/kthread_destroy_w/) }]);
  });
});
