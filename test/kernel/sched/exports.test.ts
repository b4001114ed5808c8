import { expect } from "vitest";
import { raiseIrq } from "../../../src/kernel/drivers/gpio/board.ts";
import { table } from "../../support/table.ts";

table(
  "describes the current task",
  `const ns = current_user_ns(); set_user_nice(current, 5); set_user_nice(current, 99); might_sleep_if(true); yield_();
  [from_kuid(ns, current_euid()), from_kgid(ns, current_gid()), uid_eq(current_euid(), KUIDT_INIT(0)), uid_eq(current_euid(), KUIDT_INIT(1)), gid_eq(current_gid(), current_egid()), capable(CAP_SYS_ADMIN)] ⇒ 0 0 1 0 1 1
  [[task_pid_nr, task_pid_vnr, task_tgid_nr, task_tgid_vnr].map((id) => id(current) - current.pid), task_nice(current), current.prio, need_resched(), current_work()] ⇒ 0 0 0 0 5 125 0 null
  [schedule_timeout_idle(1), schedule_timeout_killable(1), schedule_timeout_uninterruptible(1)] ⇒ 0 0 0
  const body = () => { complete(ran); kthread_exit(10 * kthread_data(current) + smp_processor_id()); };
  const threads = [kthread_create(body, 4, "a"), kthread_create_on_cpu(body, 5, 0, "b/%u")]; kthread_bind(threads[0], 1);
  [threads[1].comm, task_cpu(threads[0]), wake_up_state(threads[0], TASK_INTERRUPTIBLE)] ⇒ b/0 1 0
  for (const thread of threads) { wake_up_process(get_task_struct(thread)); wait_for_completion_io(ran); }
  [kthread_stop_put(threads[0]), kthread_stop_put(threads[1])] ⇒ 41 50`,
  "const ran = DECLARE_COMPLETION();",
);

table(
  "ends each kind of wait at its own kind of signal",
  `const wq = DECLARE_WAIT_QUEUE_HEAD_ONSTACK(), done = DECLARE_COMPLETION_ONSTACK(), lock = DEFINE_SPINLOCK(), word = variable(int, 0), no = () => false, yes = () => true;
  [wait_event_freezable_timeout(wq, no, 1), wait_event_idle_timeout(wq, yes, 0), wait_event_killable_timeout(wq, yes, 7), wait_event_interruptible_hrtimeout(wq, no, 1000n), wait_for_completion_io_timeout(done, 1)] ⇒ 0 1 7 -62 0
  wait_event_idle_exclusive(wq, yes); spin_lock_irq(lock); wait_event_lock_irq(wq, yes, lock);
  [wait_event_interruptible_lock_irq_timeout(wq, no, lock, 1), spin_is_locked(lock)] ⇒ 0 1
  spin_unlock_irq(lock); const finished = DECLARE_COMPLETION();
  const thread = kthread_run(() => { allow_signal(SIGINT); allow_signal(SIGKILL); send_sig(SIGINT, current, 1);
  [wait_event_freezable(wq, no), wait_event_interruptible_hrtimeout(wq, no, 1000n), wait_var_event_interruptible(word, no), wait_for_completion_interruptible_timeout(done, 1)] ⇒ -512 -512 -512 -512
  [fatal_signal_pending(current), signal_pending_state(TASK_KILLABLE, current), signal_pending_state(TASK_INTERRUPTIBLE, current), wait_event_killable_timeout(wq, no, 1), wait_for_completion_killable_timeout(done, 1)] ⇒ 0 0 1 0 0
  spin_lock_irq(lock);
  wait_event_interruptible_lock_irq(wq, no, lock) ⇒ -512
  spin_unlock_irq(lock); disallow_signal(SIGINT);
  [signal_pending(current), send_sig(SIGINT, current, 1), signal_pending(current), send_sig(SIGKILL, current, 1), fatal_signal_pending(current)] ⇒ 0 0 0 0 1
  [wait_event_killable_exclusive(wq, no), wait_var_event_killable(word, no), wait_for_completion_killable(done), wait_for_completion_killable_timeout(done, 9)] ⇒ -512 -512 -512 -512
  complete(finished); return 0; }, null, "t"); get_task_struct(thread); wait_for_completion(finished); kthread_stop_put(thread);`,
);

table(
  "wakes as many exclusive waiters as it is told",
  `for (let i = 0; i < 6; i++) kthread_run(sleeper, i % 2, "t");
  const after = (wake) => { msleep(5); wake(); msleep(5); return atomic_read(woken); };
  [after(() => wake_up_nr(wq, 2)), after(() => wake_up_interruptible_nr(wq, 2)), after(() => wake_up_interruptible_sync(wq)), wq_has_sleeper(wq), after(() => wake_up_nr(wq, 0)), wq_has_sleeper(wq)] ⇒ 2 4 5 1 6 0`,
  `const wq = DECLARE_WAIT_QUEUE_HEAD(), woken = ATOMIC_INIT(0);
  function sleeper(byHand) { const wait = variable(wait_queue_entry_t);
    if (byHand) { init_waitqueue_entry(wait, current); add_wait_queue_exclusive(wq, wait); set_current_state(TASK_INTERRUPTIBLE); }
    else { init_wait(wait); prepare_to_wait_exclusive(wq, wait, TASK_INTERRUPTIBLE); }
    schedule(); finish_wait(wq, wait); atomic_inc(woken); return 0; }`,
);

table(
  "queues, cancels and disables work",
  `const queue = create_workqueue("a"), cold = create_freezable_workqueue("b"), own = variable(holder), late = variable(delayed_work); workqueue_set_max_active(queue, 2);
  INIT_WORK_ONSTACK(own.work, (work) => { seen = [smp_processor_id(), current_work() === work, from_work(holder, work, "work") === own, work_busy(work)]; });
  [queue_work_on(1, queue, own.work), (drain_workqueue(queue), seen), schedule_work_on(0, own.work), (flush_scheduled_work(), seen)] ⇒ 1 1 1 1 2 1 0 1 1 2
  [disable_work(own.work), schedule_work(own.work), enable_work(own.work), cancel_work(own.work)] ⇒ 0 0 1 0
  INIT_DELAYED_WORK_ONSTACK(late, note);
  [queue_delayed_work_on(0, cold, late, 99), work_busy(late.work), mod_delayed_work_on(1, queue, late, 1), (msleep(20), flush_delayed_work(late)), seen] ⇒ 1 1 1 0 1
  INIT_DEFERRABLE_WORK(late, note);
  [schedule_delayed_work_on(0, late, 99), cancel_delayed_work(late), cancel_delayed_work(late), schedule_delayed_work(fixed, 99), disable_delayed_work(fixed), disable_delayed_work_sync(fixed)] ⇒ 1 1 0 1 1 0
  [enable_delayed_work(fixed), schedule_delayed_work(fixed, 1), enable_delayed_work(fixed)] ⇒ 0 0 1
  destroy_work_on_stack(own.work); destroy_delayed_work_on_stack(late); destroy_workqueue(queue); destroy_workqueue(cold);`,
  `let seen; const holder = struct({ n: int, work: work_struct }), note = () => { seen = smp_processor_id(); }, fixed = DECLARE_DEFERRABLE_WORK(note);`,
);

table(
  "shows a delay in the timer of delayed work",
  `const now = jiffies, worker = kthread_create_worker(0, "w"), pumped = variable(kthread_delayed_work);
  [sizeof(delayed_work), offsetof(delayed_work, "timer"), offsetof(kthread_delayed_work, "timer"), timer_pending(late.timer)] ⇒ 88 32 40 0
  schedule_delayed_work(late, 50);
  [timer_pending(late.timer), late.timer.expires - now, from_timer(delayed_work, late.timer, "timer") === late] ⇒ 1 50 1
  mod_timer(late.timer, now + 2) ⇒ 1
  wait_for_completion(ran);
  [jiffies - now, timer_pending(late.timer), del_timer(late.timer)] ⇒ 2 0 0
  schedule_delayed_work(late, 50);
  [del_timer_sync(late.timer), timer_pending(late.timer)] ⇒ 1 0
  kthread_init_delayed_work(pumped, () => {}); kthread_queue_delayed_work(worker, pumped, 9);
  [pumped.timer.expires - jiffies, timer_pending(pumped.timer), kthread_cancel_delayed_work_sync(pumped), timer_pending(pumped.timer)] ⇒ 9 1 1 0
  kthread_destroy_worker(worker);`,
  "const ran = DECLARE_COMPLETION(), late = DECLARE_DELAYED_WORK(() => complete(ran));",
);

table(
  "arms, moves and stops timers",
  `const t = variable(timer_list); let cpu; timer_setup_on_stack(t, () => { cpu = smp_processor_id(); }, 0); const now = jiffies;
  [mod_timer_pending(t, now + 9), timer_pending(t), timer_reduce(t, now + 50), timer_reduce(t, now + 90), t.expires - now, timer_reduce(t, now + 20), t.expires - now] ⇒ 0 0 0 1 50 1 20
  [mod_timer_pending(t, now + 30), del_timer(t), timer_delete(t), (add_timer(t), try_to_del_timer_sync(t)), try_to_del_timer_sync(t)] ⇒ 1 1 0 1 0
  t.expires = now + 1; add_timer_on(t, 1); msleep(20);
  [timer_delete_sync(t), cpu, mod_timer(t, jiffies + 9), timer_shutdown(t), mod_timer(t, jiffies + 9), timer_pending(t)] ⇒ 0 1 0 1 0 0
  destroy_timer_on_stack(t); const h = variable(hrtimer); let inside; hrtimer_init(h, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
  h.function = () => { inside = [hrtimer_callback_running(h), hrtimer_is_queued(h), hrtimer_try_to_cancel(h), hrtimer_cb_get_time(h) >= hrtimer_get_expires(h)]; return HRTIMER_NORESTART; };
  hrtimer_set_expires(h, 100n); hrtimer_add_expires(h, 10n); hrtimer_add_expires_ns(h, 1);
  [hrtimer_forward(h, 110n, 10n), hrtimer_forward(h, 131n, 10n), hrtimer_get_expires(h)] ⇒ 0 3 141
  hrtimer_start_range_ns(h, 5500000n, 0, HRTIMER_MODE_REL);
  [hrtimer_is_queued(h), hrtimer_get_remaining(h) / 1000000n, hrtimer_try_to_cancel(h), hrtimer_try_to_cancel(h)] ⇒ 1 5 1 0
  hrtimer_start_expires(h, HRTIMER_MODE_ABS); msleep(20);
  [hrtimer_cancel(h), inside] ⇒ 0 1 0 -1 1`,
);

table(
  "holds a disabled tasklet back",
  `const own = variable(tasklet_struct); tasklet_init(own, add, 1); tasklet_disable_nosync(own);
  const all = [own, DECLARE_TASKLET_DISABLED(() => add(10)), DECLARE_TASKLET_OLD((data) => add(100 + data)), DECLARE_TASKLET_DISABLED_OLD(() => add(1000))];
  tasklet_disable_in_atomic(all[2]); for (const tasklet of all) tasklet_schedule(tasklet); msleep(5);
  atomic_read(sum) ⇒ 0
  for (const tasklet of all) { tasklet_enable(tasklet); tasklet_kill(tasklet); }
  atomic_read(sum) ⇒ 1111`,
  "const sum = ATOMIC_INIT(0), add = (n) => atomic_add(n, sum);",
);

table(
  "manages an interrupt for a device",
  `pdev = platform_device_register_simple("irq", -1, null, 0); const thread = (irq) => { pr_info("thread %d\\n", irq); return IRQ_RETVAL(7); };
  [devm_request_threaded_irq(pdev.dev, 64, null, thread, 0, "a", pdev), devm_request_threaded_irq(pdev.dev, 64, null, thread, IRQF_ONESHOT, "a", pdev), IRQ_RETVAL(0), IRQ_RETVAL(7)] ⇒ -22 0 0 1
  [irq_set_irq_type(64, IRQ_TYPE_EDGE_FALLING), irq_get_trigger_type(64), irq_set_irq_type(9999, IRQ_TYPE_EDGE_FALLING), enable_irq_wake(64), disable_irq_wake(64), irq_set_irq_wake(9999, 1)] ⇒ 0 2 -22 0 0 -22
  irq_wake_thread(64, pdev); synchronize_irq(64); devm_request_threaded_irq(pdev.dev, 65, null, thread, IRQF_ONESHOT, "b", pdev); devm_free_irq(pdev.dev, 65, pdev);
  devm_request_threaded_irq(pdev.dev, 66, null, thread, IRQF_ONESHOT, "c", pdev); disable_irq_nosync(66);`,
  "let pdev; function exit() { platform_device_unregister(pdev); }",
  (machine) => {
    for (const irq of [64, 65, 66]) machine.run(raiseIrq(irq));
    const threads = machine.dmesg.filter((line) => line.startsWith("thread"));
    expect(threads).toEqual(["thread 64", "thread 64"]);
  },
);

table(
  "drives GPIOs by descriptor, logically and raw",
  `const pdev = platform_device_register_simple("pins", -1, null, 0), dev = pdev.dev;
  const lookup = { dev_id: "pins", table: [GPIO_LOOKUP_IDX("board", 3, "led", 0, GPIO_ACTIVE_LOW), GPIO_LOOKUP_IDX("board", 4, "led", 1, 0), {}] }; gpiod_add_lookup_table(lookup);
  const low = devm_gpiod_get(dev, "led", GPIOD_ASIS), levels = () => [gpiod_get_value_cansleep(low), gpiod_get_raw_value(low), gpiod_get_raw_value_cansleep(low)].join("");
  [gpiod_is_active_low(low), gpiod_cansleep(low), gpiod_get_direction(low), gpiod_direction_output(low, 1), gpiod_get_direction(low), levels(), gpiod_direction_output_raw(low, 1), levels()] ⇒ 1 0 1 0 0 100 0 011
  [(gpiod_set_value(low, 5), levels()), (gpiod_set_value_cansleep(low, 0), levels()), (gpiod_set_raw_value(low, 0), levels()), (gpiod_toggle_active_low(low), levels()), (gpiod_set_raw_value_cansleep(low, 1), levels())] ⇒ 100 011 100 000 111
  const number = desc_to_gpio(low), other = gpiod_get_index(dev, "led", 1, GPIOD_IN);
  [gpiod_direction_input(low), gpiod_to_irq(low) === gpio_to_irq(number), gpio_to_desc(number) === low, gpio_to_desc(9999), desc_to_gpio(other) - number] ⇒ 0 1 1 null 1
  [devm_gpiod_get_index(dev, "led", 1, GPIOD_IN), gpiod_get_index_optional(dev, "led", 2, GPIOD_IN), devm_gpiod_get_optional(dev, "fan", GPIOD_IN), gpiod_get_value(null), gpiod_direction_input(null), gpiod_set_debounce(null, 5)] ⇒ ERR -16 null null 0 0 0
  gpiod_put(other); devm_gpiod_put(dev, low);
  [devm_gpio_request(dev, number, "a"), devm_gpio_request(dev, number, "a"), devm_gpio_request_one(dev, number + 1, GPIOF_OUT_INIT_HIGH, "b"), gpio_get_value(number + 1)] ⇒ 0 -16 0 1
  gpiod_remove_lookup_table(lookup); platform_device_unregister(pdev);`,
);
