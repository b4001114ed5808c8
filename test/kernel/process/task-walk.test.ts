// Walking the tasks, and what a module may do to one.
import { describe, expect, it } from "vitest";
import { lineOf, Machine } from "../../support/machine.ts";

function loaded(body) {
  const machine = new Machine();
  machine.load(body);
  return machine;
}

describe("the tasks", () => {
  it("are found by each kind of walk", () => {
    const machine = loaded(`function init() {
      const idle = kthread_create(() => 0, null, "idle");
      const names = (tasks) => pr_info("%s\\n", [...tasks].map((task) => task.comm).join());
      names(for_each_process());
      names(for_each_thread(idle));
      names([...for_each_process_thread()].flat());
      names(list_for_each_entry(init_task.children, task_struct, "sibling"));
      names([next_task(init_task), next_task(idle), next_thread(idle)]);
      pr_info("%d %d %d %d %d\\n", __next_thread(idle) === null, get_nr_threads(idle),
        thread_group_leader(idle), same_thread_group(idle, current), current_cred().uid.val);
      kthread_stop(idle);
      return 0;
    }`);
    expect(machine.found).toEqual([]);
    expect(machine.dmesg).toEqual([
      ...["insmod,idle", "idle", "insmod,insmod,idle,idle", "insmod,idle"],
      ...["insmod,swapper/0,idle", "1 1 1 0 0"],
    ]);
  });

  it("each have a spinlock", () => {
    const body = `function init() {
      task_lock(current);
      msleep(1); // asleep
      task_unlock(current);
      msleep(1);
      return 0;
    }`;
    const { findings } = loaded(body);
    expect(findings.map(({ sites }) => sites[0].line)).toEqual([lineOf(body, "asleep")]);
    expect(findings[0].message).toContain("task->alloc_lock");
  });

  it("end at do_exit, if they are threads", () => {
    const body = `function init() {
      const thread = get_task_struct(kthread_run(() => do_exit(7), null, "brief"));
      msleep(1);
      pr_info("%d %d\\n", thread.exit_state === EXIT_DEAD, kthread_stop_put(thread));
      do_exit(0); // process
    }`;
    const machine = loaded(body);
    expect(machine.dmesg[0]).toBe("1 7");
    expect(machine.found).toEqual([`bad-argument:${lineOf(body, "// process")}`]);
  });
});
