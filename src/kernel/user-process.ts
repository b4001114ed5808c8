// A user process: a task that makes system calls, and whose files are closed when it ends.
import { type Blocking, running } from "./core/context.ts";
import { asOops } from "./core/exceptions.ts";
import { openDescriptors } from "./fs/descriptors.ts";
import { sys_close } from "./fs/open.ts";
import { mappings, unmap } from "./mm/mmap/address-space.ts";
import type { Task } from "./sched/task.ts";

function* survive(work: Blocking<unknown>): Blocking<void> {
  try {
    yield* work;
  } catch (error) {
    asOops(error);
  }
}

function* runProcess(program: Blocking<unknown>): Blocking<void> {
  yield* survive(program);
  for (const vma of [...mappings()]) yield* survive(unmap(vma));
  for (const fd of openDescriptors()) yield* survive(sys_close(fd));
}

/** Starts `program` in the current kernel. An oops ends it, and shows in the task's `oopsed`. */
export function startProcess(comm: string, program: Blocking<unknown>, pid?: number): Task {
  return running.kernel.scheduler.spawn({ comm, kind: "user", pid }, runProcess(program));
}
