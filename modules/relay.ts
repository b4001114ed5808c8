// A relay race of kernel threads. Each runner waits for a completion from the one before it.
//
//   kmod modprobe relay runners=3
//   kmod ps
//   kmod sleep 5s; kmod dmesg
//   kmod rmmod relay
import {
  array,
  complete,
  completion,
  current,
  defineModule,
  EINTR,
  EINVAL,
  get_task_struct,
  IS_ERR,
  init_completion,
  kthread_create,
  kthread_stop_put,
  module_param,
  msleep_interruptible,
  PTR_ERR,
  type Ptr,
  pr_info,
  ptr,
  struct,
  task_struct,
  uint,
  variable,
  wait_for_completion_interruptible,
  wake_up_process,
} from "kmod";

const MAX_RUNNERS = 8;

const runners = module_param(uint, 3, 0o444, "How many threads take part");

const runner = struct({ task: ptr(task_struct), baton: completion, leg: uint });
const team = variable(array(runner, MAX_RUNNERS));

// kthread_stop ends an interruptible sleep, so a runner can be stopped at any point.
function run(me: Ptr<typeof runner>): number {
  if (wait_for_completion_interruptible(me.baton)) return -EINTR;
  if (msleep_interruptible(1000)) return -EINTR;
  pr_info("%s has run its leg\n", current.comm);
  if (me.leg + 1 < runners.value) complete(team[me.leg + 1].baton);
  return 0;
}

function stopTeam(): void {
  let finished = 0;
  for (const { task } of team) if (task && kthread_stop_put(task) === 0) finished++;
  pr_info("%d of %u finished\n", finished, runners.value);
}

export default defineModule({
  name: "relay",
  license: "GPL",
  description: "Kernel threads that pass a baton through completions",
  pr_fmt: "relay: ",
  params: { runners },

  init() {
    if (runners.value < 1 || runners.value > MAX_RUNNERS) return -EINVAL;
    for (let leg = 0; leg < runners.value; leg++) {
      team[leg].leg = leg;
      init_completion(team[leg].baton);
      const task = kthread_create(run, team[leg], "runner/%d", leg);
      if (IS_ERR(task)) {
        stopTeam();
        return PTR_ERR(task);
      }
      // A runner exits by itself. The reference keeps its task_struct valid for kthread_stop.
      team[leg].task = get_task_struct(task);
      wake_up_process(task);
    }
    complete(team[0].baton);
    return 0;
  },

  exit: stopTeam,
});
