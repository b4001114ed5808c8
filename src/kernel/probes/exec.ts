// execve. There are no programs here, so it only renames its caller: it exists to be watched.

import { running } from "../core/context.ts";
import { EACCES, ENAMETOOLONG, ENOENT } from "../core/errno.ts";
import { lookup } from "../fs/namei.ts";
import { PATH_MAX } from "../lib/string/limits.ts";
import { TASK_COMM_LEN } from "../process/task-struct.ts";
import { defineSyscall } from "../sched/syscall.ts";

/** Any path stands for a program, unless it names one of the kernel's own files. */
export const sys_execve = defineSyscall(
  "execve",
  function* (path: string, _argv: readonly string[]) {
    if (path === "") return -ENOENT;
    if (Buffer.byteLength(path) >= PATH_MAX) return -ENAMETOOLONG;
    if (typeof lookup(path) !== "number") return -EACCES;
    running.task.comm = path.replace(/^.*\/(?=.)/, "").slice(0, TASK_COMM_LEN - 1);
    return 0;
  },
);
