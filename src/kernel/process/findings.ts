import { defineFinding } from "../core/finding.ts";

export const STALE_TASK = defineFinding({
  kind: "stale-task",
  severity: "error",
  summary: "A task_struct was used after its thread had exited and its last reference had gone.",
  linux: "Linux would use the freed task_struct: a refcount warning, then an oops or a hang.",
  help: "Keep the thread alive until kthread_should_stop(), or hold it with get_task_struct().",
  wrong: "function worker() {\n  work();\n  return 0;\n}\nkthread_stop(task);",
  right:
    "function worker() {\n  while (!kthread_should_stop()) work();\n  return 0;\n}\nkthread_stop(task);",
  c: {
    wrong: "static int worker(void *data) {\n  work();\n  return 0;\n}\nkthread_stop(task);",
    right:
      "static int worker(void *data) {\n  while (!kthread_should_stop()) work();\n  return 0;\n}\nkthread_stop(task);",
  },
});
