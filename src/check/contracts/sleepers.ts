// Questions for whoever is still asleep once the steps have run. Linux may wake a sleeper for no
// reason at any time, so a fair test is to do just that: one that then goes ahead was forgotten.

import { type LabelledSite, report } from "../../kernel/core/report.ts";
import type { Site } from "../../kernel/core/site.ts";
import { holdsOf } from "../../kernel/sched/held-locks.ts";
import type { Task } from "../../kernel/sched/task.ts";
import { WaitQueue } from "../../kernel/sched/wait-queue.ts";
import { hasReached, usesOf } from "../facts.ts";
import { type Access, overlap } from "../trial/access-log.ts";
import { type Session, sleepsForGood, succeeded } from "../trial/session.ts";
import { callOf } from "./call.ts";
import { BUSY_WAIT, MISSED_WAKEUP, WAITS_HOLDING_LOCK } from "./findings.ts";

const TEST_AFTER_QUEUEING =
  "Test the condition again between setting the task's state and schedule(), or use wait_event.";
const POLL_NEEDS_BOTH =
  "Call poll_wait on every path through poll, and wake that queue after each change.";
const POLL_NEEDS_A_QUEUE =
  "Call poll_wait in poll, before the test and on every path: no wake-up reaches a poller without it.";
/** How many of a sleeper's latest reads may belong to its condition. */
const CONDITION_READS = 16;
/** A call that has offered its CPU this often may be polling. */
const MANY_TURNS = 2000;

export function waitsForEvent(task: Task): boolean {
  return sleepsForGood(task) && task.waitingFor !== undefined && !task.waitingFor.blockers;
}

function latestReads(accesses: readonly Access[], task: Task): Access[] {
  return accesses.filter((each) => each.task === task && !each.write).slice(-CONDITION_READS);
}

/** Another task's write that `task` has not seen, to something that it goes on to read. */
function unseenWrite(task: Task, before: readonly Access[], after: readonly Access[]) {
  const seen = latestReads(before, task);
  const reads = after.filter((each) => each.task === task && !each.write);
  for (const read of reads.slice(0, CONDITION_READS)) {
    const tested = seen.findLast((each) => overlap(each, read));
    if (!tested) continue;
    const since = before.slice(before.indexOf(tested));
    const write = since.findLast((each) => each.write && each.task !== task && overlap(each, read));
    if (write) return { tested, write, since };
  }
  return undefined;
}

function checkWakeup(session: Session, task: Task): void {
  const { kernel, log } = session;
  const { waitingFor: reason, site } = task;
  const polling = callOf(task)?.name === "poll";
  const byHand = !reason?.condition && !polling;
  if (byHand && site?.callee !== "schedule") return;
  const pollEnd = task.returnedAt;

  const mark = log.now;
  const started = session.startedAs(task);
  if (started) started.ending = "woken";
  kernel.enter(() => kernel.scheduler.wake(task));
  session.settle();
  if (session.over) return;
  if (started) started.ending = undefined;
  const after = log.between(mark);
  const evidence = unseenWrite(task, log.between(0, mark), after);
  if (!evidence) return;

  const { tested, write, since } = evidence;
  // A thread goes round and sleeps at the same line again, so it takes a wake-up that came too soon.
  const wokenEarly = since.some(
    ({ holder, task: waker }) => holder === task && waker === write.task,
  );
  const ended = started ? succeeded(started) : wokenEarly;
  const wentAhead = reason?.condition ? task.waitingFor !== reason : ended;
  if (!wentAhead) return;

  const attempt = log
    .between(0, mark)
    .findLast(({ holder, task: waker }) => holder instanceof WaitQueue && waker === write.task);
  const futile: LabelledSite = ["this wake-up did not do it", attempt?.site];
  const cause: LabelledSite = ["made true here", write.site];
  const sleep: LabelledSite = polling ? ["poll said not yet here", pollEnd] : ["asleep here", site];
  const { image } = session.subject;
  const unqueued =
    polling && !usesOf(image, /^poll_wait$/).some(({ span }) => hasReached(image, span));
  const pollHelp = unqueued ? POLL_NEEDS_A_QUEUE : POLL_NEEDS_BOTH;
  const sites = unqueued ? [sleep, cause] : [cause, sleep, futile];
  kernel.enter(() =>
    report(MISSED_WAKEUP, {
      message: `${task.comm} stayed asleep${polling ? " in poll" : ""} after its condition had become true`,
      sites: byHand ? [sleep, ["last tested here", tested.site], cause] : sites,
      help: byHand ? TEST_AFTER_QUEUEING : polling ? pollHelp : undefined,
      task,
      stack: [],
    }),
  );
}

/** Readers may queue on a lock while the first of them waits. Only keeping out the waker is wrong. */
function checkHeldLocks(session: Session, task: Task): void {
  const sleeper = session.startedAs(task);
  const hold = holdsOf(task).find(({ lock }) => lock.waiters.length > 0);
  if (!sleeper || !hold || !task.waitingFor?.condition) return;
  const { log } = session;
  const asleepAt = task.site as Site;
  const waiters = new Map(hold.lock.waiters.map(({ task, site }) => [task, site]));
  const reads = latestReads(log.between(0), task);
  const condition = reads.filter(({ site }) => site.function === reads.at(-1)?.site.function);
  const mark = log.now;
  session.interrupt(sleeper);
  session.settle();
  const write = log.between(mark).find((each) => {
    return each.write && waiters.has(each.task) && condition.some((read) => overlap(read, each));
  });
  const waker = write && session.startedAs(write.task);
  // One that goes on to wait in its turn was never going to wake anybody.
  if (!write || session.over || (waker && !succeeded(waker))) return;
  sleeper.ending = undefined;
  session.kernel.enter(() =>
    report(WAITS_HOLDING_LOCK, {
      message: `${task.comm} sleeps holding ${hold.lock.describe()}, which the task that would wake it needs`,
      sites: [
        ["asleep here", asleepAt],
        ["taken here", hold.site],
        ["the other task waits for it here", waiters.get(write.task)],
      ],
      task,
      stack: [],
    }),
  );
}

/** A task that only ever reads, and keeps coming back to the same thing, is waiting for it. */
function checkPolling({ kernel, log, look }: Session, task: Task): void {
  const recent = log.between(log.now - 200).filter((each) => each.task === task);
  const [first] = recent;
  if (!first || recent.filter((each) => overlap(each, first)).length < 20) return;
  if (recent.some(({ write }) => write)) return;
  const test = recent.reduce((a, b) => (b.site.line < a.site.line ? b : a));
  kernel.enter(() =>
    report(BUSY_WAIT, {
      message: `${task.comm} keeps testing the same data without ever sleeping`,
      sites: [["tested here", test.site]],
      task,
    }),
  );
  look();
}

export function checkSleepers(session: Session): void {
  for (const task of [...session.kernel.scheduler.tasks]) {
    if (session.look()) return;
    if (waitsForEvent(task)) checkWakeup(session, task);
    if (waitsForEvent(task) && !session.look()) checkHeldLocks(session, task);
    if (task.kind === "user" && task.offers > MANY_TURNS) checkPolling(session, task);
  }
}
