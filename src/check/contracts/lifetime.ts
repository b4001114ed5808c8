// A module must stay while it is in use, and be free to go once it is not.
import { running } from "../../kernel/core/context.ts";
import type { Module } from "../../kernel/core/module.ts";
import { report } from "../../kernel/core/report.ts";
import type { File } from "../../kernel/fs/file.ts";
import { S_IFCHR } from "../../kernel/fs/flags.ts";
import { HUNG_TASK_SECONDS } from "../../kernel/locking/lockdep/deadlock.ts";
import { HUNG_TASK } from "../../kernel/locking/lockdep/findings.ts";
import { TASK_UNINTERRUPTIBLE, type Task } from "../../kernel/sched/task.ts";
import type { CompiledModule } from "../../loader/compile.ts";
import { siteAt, usesOf } from "../facts.ts";
import { MISSING_OWNER, MODULE_PINNED, NEVER_RETURNS } from "./findings.ts";

/** Runs once the module has gone. /proc, sysfs and debugfs guard their open files themselves. */
export function checkOwner(image: CompiledModule, module: Module, file: File): void {
  const { f_op, f_inode } = file;
  if (f_inode.type !== S_IFCHR || f_op.owner) return;
  const name = [...module.statics].find(([, value]) => value === f_op)?.[0];
  if (name === undefined) return;
  const declared = image.facts.statics.find((each) => each.name === name);
  report(MISSING_OWNER, {
    message: `${module.name} was unloaded while ${f_inode.path} was open, as ${name} has no owner`,
    sites: [
      ["no owner here", declared && siteAt(image, declared.span)],
      ["the device is made here", f_inode.createdAt],
    ],
  });
}

/** Runs when every file is closed, and every command has ended. */
export function checkUnpinned(image: CompiledModule, module: Module): void {
  if (module.ownReferences === 0) return;
  const gets = usesOf(image, /^(?:try_module_get|__module_get)$/);
  report(MODULE_PINNED, {
    message: `${module.name} has no users left, but cannot be unloaded: it holds ${module.ownReferences} of its own references`,
    sites: gets.map(({ span }) => ["taken here", siteAt(image, span)]),
  });
}

/** The kernel's own detector looks only when nothing runs, so a thread that polls escapes it. */
export function checkHungTask(task: Task): void {
  const waited = running.kernel.clock.now - task.sleptAt;
  if (!task.waitingFor || waited < HUNG_TASK_SECONDS * 1e9) return;
  const [blocker] = task.waitingFor.blockers?.() ?? [];
  report(HUNG_TASK, {
    message: `${task.comm} has waited for ${task.waitingFor.what} for ${HUNG_TASK_SECONDS} seconds`,
    sites: [
      [`${task.comm} waits here`, task.site],
      [`${blocker?.comm} keeps running here`, blocker?.site],
    ],
    task,
  });
}

/** For an insmod or rmmod that has had its time. The kernel's detector sees only one kind of wait. */
export function checkReturned(task: Task, name: "init" | "exit"): void {
  const polls = task.deadline !== Infinity || task.queued;
  if (!task.site || (!polls && task.state === TASK_UNINTERRUPTIBLE)) return;
  const what = polls ? "keeps waking and waiting again" : `waits for ${task.waitingFor?.what}`;
  report(NEVER_RETURNS, {
    message: `${name} never returns: it ${what}`,
    sites: [[`${task.comm} waits here`, task.site]],
    task,
  });
}
