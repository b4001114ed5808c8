// Tasks, waiting, time and deferred work, as C writes them.
import { describe, expect, it } from "vitest";
import { runC } from "../../../support/c.ts";
import { lineOf } from "../../../support/machine.ts";

const includes = ["delay", "interrupt", "kthread", "ratelimit", "sched/signal", "wait_bit"];

function logOf(body) {
  const machine = runC(body, { includes });
  expect(machine.findings.map(({ message }) => message)).toEqual([]);
  return machine.dmesg;
}

const idle = "static int idle(void *data) { while (!kthread_should_stop()) msleep(1); return 0; }";

describe("tasks", () => {
  it("are walked by the macros and through their lists", () => {
    const log = logOf(String.raw`${idle}
      static int init(void) {
        char name[] = "idle/%u";
        struct task_struct *p, *t, *thread = kthread_run_on_cpu(idle, NULL, 1, name);
        struct list_head *node;
        rcu_read_lock();
        for_each_process_thread(p, t) pr_info("%s %d\n", t->comm, get_nr_threads(p));
        list_for_each(node, &current->parent->children) {
          p = list_entry(node, struct task_struct, sibling);
          pr_info("child %d %d\n", task_pid_nr(p) - current->pid, list_empty(&p->children));
        }
        list_for_each_entry_reverse(p, &init_task.tasks, tasks) pr_info("back %s\n", p->comm);
        list_for_each_entry_rcu(p, &init_task.tasks, tasks) pr_info("on %s\n", p->comm);
        rcu_read_unlock();
        kthread_stop(thread);
        return 0;
      }`);
    expect(log).toEqual([
      ...["insmod 1", "idle/1 1", "child 0 1", "child 1 1"],
      ...["back idle/1", "back insmod", "on insmod", "on idle/1"],
    ]);
  });

  it("have a priority, credentials and a lock", () => {
    const log = logOf(String.raw`
      static int init(void) {
        char name[TASK_COMM_LEN];
        set_user_nice(current, 5);
        scoped_guard(task_lock, current) pr_info("%d %d\n", current->static_prio, in_atomic());
        pr_info("%s %d\n", get_task_comm(name, current), task_is_running(current));
        pr_info("%u %u %d %u\n", current->cred->euid.val, current_uid().val,
                uid_eq(task_uid(current), GLOBAL_ROOT_UID), from_kgid(current_user_ns(), current_fsgid()));
        return send_sig_info(0, SEND_SIG_PRIV, current) ?: send_sig_info(0, SEND_SIG_NOINFO, current);
      }`);
    expect(log).toEqual(["125 1", "insmod 1", "0 0 1 0"]);
  });

  it("outlast their exit for a reader, and no longer", () => {
    const body = String.raw`
      static int leave(void *data) { do_exit(0); }
      static int init(void) {
        struct task_struct *task = kthread_create(leave, NULL, "leave");
        rcu_read_lock();
        wake_up_process(task);
        while (!task->exit_state) cpu_relax();
        pr_info("%d\n", next_task(task) == &init_task);
        rcu_read_unlock();
        return task->pid; // stale
      }`;
    const machine = runC(body, { includes });
    expect(machine.dmesg[0]).toBe("1");
    expect(machine.findings.map(({ sites }) => sites[0].line)).toEqual([lineOf(body, "stale")]);
  });
});

describe("waiting", () => {
  it("works on completions, variables and entries that are filled in by hand", () => {
    const log = logOf(String.raw`
      static DECLARE_COMPLETION(started);
      static DECLARE_WAIT_QUEUE_HEAD(queue);
      static int ready;
      static int wake(struct wait_queue_entry *entry, unsigned int mode, int flags, void *key) {
        struct task_struct *task = entry->private;
        pr_info("%s %lu\n", task->comm, (unsigned long)key);
        return default_wake_function(entry, mode, flags, key);
      }
      static void run(struct kthread_work *work) { complete(&started); WRITE_ONCE(ready, 1); wake_up_var(&ready); }
      static DEFINE_KTHREAD_WORK(work, run);
      static int init(void) {
        struct kthread_worker *worker = kthread_create_worker(0, "worker");
        DEFINE_WAIT_FUNC(entry, wake);
        kthread_queue_work(worker, &work);
        wait_for_completion(&started);
        wait_var_event(&ready, READ_ONCE(ready));
        kthread_destroy_worker(worker);
        add_wait_queue(&queue, &entry);
        wake_up_poll(&queue, 4);
        entry.private = current;
        wake_up(&queue);
        remove_wait_queue(&queue, &entry);
        return 0;
      }`);
    expect(log).toEqual(["insmod 4", "insmod 0"]);
  });
});

describe("deferred work", () => {
  it("gives a tasklet its data, be that a number or an address", () => {
    const log = logOf(String.raw`
      static void number(unsigned long data) { pr_info("%lx\n", data); }
      static void text(unsigned long data) { pr_info("%s\n", (char *)data); }
      static DECLARE_TASKLET_OLD(tasklet, number);
      static void run(void) { tasklet_schedule(&tasklet); tasklet_kill(&tasklet); }
      static int init(void) {
        static const unsigned long values[] = { 7, 1UL << 47, 0x123456789abcdef0, -1UL };
        char word[] = "word";
        if (tasklet.data) return -EINVAL;
        for (int i = 0; i < ARRAY_SIZE(values); i++) {
          tasklet.data = values[i];
          run();
          tasklet_init(&tasklet, number, values[i]);
          run();
        }
        tasklet.func = text;
        tasklet.data = (unsigned long)word;
        run();
        return 0;
      }`);
    const numbers = ["7", "800000000000", "123456789abcdef0", "ffffffffffffffff"];
    expect(log).toEqual([...numbers.flatMap((each) => [each, each]), "word"]);
  });

  it("runs on a queue that is named from a buffer", () => {
    const log = logOf(String.raw`
      static void run(struct work_struct *work) { pr_info("%d\n", to_delayed_work(work)->work.func == run); }
      static DECLARE_DELAYED_WORK(later, run);
      static int init(void) {
        char name[] = "queue";
        struct workqueue_struct *queue = create_singlethread_workqueue(name);
        queue_delayed_work(queue, &later, HZ);
        pr_info("%d %lu\n", delayed_work_pending(&later), later.timer.expires - jiffies);
        flush_delayed_work(&later);
        flush_workqueue(queue);
        destroy_workqueue(queue);
        return 0;
      }`);
    expect(log).toEqual(["1 250", "1"]);
  });
});

describe("time and the log", () => {
  it("pass structs by value, and text in buffers", () => {
    const log = logOf(String.raw`
      static DEFINE_RATELIMIT_STATE(limit, HZ, 1);
      static int init(void) {
        struct timespec64 a = ns_to_timespec64(1500000000), sum = timespec64_add(a, a);
        ktime_t short_wait = ktime_sub_ns(ktime_set(0, 2000), 1000);
        char level[] = KERN_INFO;
        struct tm date;
        time64_to_tm(86400, 0, &date);
        pr_info("%lld %ld %d\n", sum.tv_sec, sum.tv_nsec, date.tm_mday);
        print_hex_dump(level, "", DUMP_PREFIX_NONE, 16, 1, "ab", 2, false);
        print_hex_dump_bytes("", DUMP_PREFIX_NONE, "ab", 2);
        for (int i = 0; i < 3; i++) if (__ratelimit(&limit)) pr_info("once\n");
        set_current_state(TASK_UNINTERRUPTIBLE);
        return schedule_hrtimeout(&short_wait, HRTIMER_MODE_REL);
      }`);
    expect(log).toEqual(["3 0 2", "61 62", "once"]);
  });
});
