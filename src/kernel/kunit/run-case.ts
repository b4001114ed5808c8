// Runs test code in a thread of its own, so that an assertion, an oops or a hang ends only that.
import { type Blocking, onBehalfOf, running } from "../core/context.ts";
import type { Finding } from "../core/finding.ts";
import type { Module } from "../core/module.ts";
import type { Site } from "../core/site.ts";
import { call } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import { integerResult } from "../fs/results.ts";
import { abort } from "../sched/callback.ts";
import { TASK_KILLABLE, TASK_NOLOAD } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { runActions } from "./resources.ts";
import type { kunit_case, kunit_suite } from "./suite.ts";
import { KUNIT_FAILURE, type Kunit, markFailed, testOfTask } from "./test.ts";

const TIMEOUT_SECONDS = 300;
/** A case may try every input in one long loop, as those of Linux's string_kunit.c do. */
const LOCKUP_FACTOR = 1.5;

export interface Place {
  readonly module: Module;
  /** Where the case was declared. */
  readonly site: Site | undefined;
}

function* inThread(test: Kunit, { module, site }: Place, work: Blocking<void>, what: string) {
  const { scheduler, clock } = running.kernel;
  function* main(): Blocking<void> {
    acquire(test);
    running.site = site;
    testOfTask(running.task).test = test;
    yield* onBehalfOf(module, work);
  }
  release(test);
  const thread = scheduler.spawn({ comm: "kunit_try_catch", kind: "kthread" }, main());
  thread.lockupFactor = LOCKUP_FACTOR;
  const waiter = new WaitQueue();
  thread.whenExited(() => {
    release(test);
    waiter.wakeAll();
  });
  const reason = { what: `${what} ${test.name}` };
  const deadline = clock.now + TIMEOUT_SECONDS * 1e9;
  const ended = () => thread.exited;
  if (yield* waiter.waitUntil(ended, reason, { state: TASK_KILLABLE | TASK_NOLOAD, deadline })) {
    const how = clock.now >= deadline ? "timed out" : "was interrupted";
    markFailed(test, `${what} ${how}`, thread.site ?? site);
    abort(thread);
    yield* waiter.waitUntil(ended, reason);
  }
  acquire(test);
  // Its finding has failed the case, and is insmod's to show.
  for (const finding of thread.findings) running.task.findings.add(finding);
}

function* body(test: Kunit, { init }: kunit_suite, { run_case }: kunit_case): Blocking<void> {
  const error = init ? integerResult("init", (yield* call(init, test)) ?? 0) : 0;
  if (error) markFailed(test, `failed to initialize: ${error}`, running.task.returnedAt);
  else yield* call(run_case, test);
}

/** Runs one case with one parameter, and gives the findings that arose in any task meanwhile. */
export function* runCase(
  test: Kunit,
  suite: kunit_suite,
  declared: kunit_case,
  place: Place,
): Blocking<Finding[]> {
  const { findings } = running.kernel;
  const before = new Map(Array.from(findings.values(), (finding) => [finding, finding.count]));
  yield* inThread(test, place, body(test, suite, declared), "test case");
  if (suite.exit) yield* inThread(test, place, call(suite.exit, test), "test case cleanup");
  // An action that fails must not keep the older ones from running.
  while (test.actions.length > 0) {
    const left = test.actions.length;
    yield* inThread(test, place, runActions(test), "test case cleanup");
    if (test.actions.length >= left) break;
  }

  const fresh = [...findings.values()].filter((each) => each.count > (before.get(each) ?? 0));
  if (fresh.some(({ severity }) => severity === "error")) test.status = KUNIT_FAILURE;
  return fresh;
}
