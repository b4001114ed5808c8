// What a call that waits owes to programs that must not: O_NONBLOCK, and poll.
import { loadedModules } from "../../kernel/core/module.ts";
import { report } from "../../kernel/core/report.ts";
import type { File } from "../../kernel/fs/file.ts";
import { O_NONBLOCK, S_IFBLK, S_IFCHR } from "../../kernel/fs/flags.ts";
import type { Task } from "../../kernel/sched/task.ts";
import { siteAt, uses } from "../facts.ts";
import type { Session } from "../trial/session.ts";
import { type Call, callOf } from "./call.ts";
import { IGNORES_NONBLOCK, MISSING_POLL } from "./findings.ts";
import { waitsForEvent } from "./sleepers.ts";

/** A disk has no use for the flag, and a method of sysfs is never shown it. */
const ATTRIBUTE = /^\/sys\/(?!kernel\/debug\/)/;

function isNonblocking({ name, file, request }: Call): boolean {
  if (name === "open") return (request & O_NONBLOCK) !== 0;
  if (!file || (name !== "read" && name !== "write") || !(file.f_flags & O_NONBLOCK)) return false;
  return file.f_inode.type !== S_IFBLK && !ATTRIBUTE.test(file.f_inode.path);
}

function reportWait({ name }: Call, task: Task): void {
  report(IGNORES_NONBLOCK, {
    message: `${name} waited for ${task.waitingFor?.what}, although the file has O_NONBLOCK`,
    sites: [["asleep here", task.site]],
    help: "Test O_NONBLOCK just before each wait, and return -EAGAIN: what an earlier test saw may have changed.",
    task,
  });
}

/** Many a sound driver is meant for blocking reads alone. One that calls poll_wait is not. */
function checkPollMethod({ subject }: Session, { f_op, f_inode }: File, task: Task): void {
  const { image } = subject;
  if (f_op.poll || f_inode.type !== S_IFCHR || !uses(image, /^poll_wait$/)) return;
  const statics = [...(loadedModules().get(subject.name)?.statics ?? [])];
  const name = statics.find(([, value]) => value === f_op)?.[0];
  const table = image.facts.statics.find((each) => each.name === name);
  if (!table) return;
  report(MISSING_POLL, {
    message: `a read of ${f_inode.path} waits, but poll would call it readable, as ${name} has no poll method`,
    sites: [
      ["no poll method here", siteAt(image, table.span)],
      ["asleep here", task.site],
    ],
    task,
  });
}

/** Runs after each step, as a later one may end the wait. */
export function checkBlocked(session: Session): void {
  for (const { job, blocked } of session.started) {
    const call = blocked && job ? callOf(job.task) : undefined;
    if (!job || !call || !job.task.site || !waitsForEvent(job.task)) continue;
    session.kernel.enter(() => {
      if (isNonblocking(call)) reportWait(call, job.task);
      if (call.name === "read" && call.file) checkPollMethod(session, call.file, job.task);
    });
  }
}
