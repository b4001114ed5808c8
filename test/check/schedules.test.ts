import { expect, it } from "vitest";
import { RecordingPolicy } from "../../src/check/schedule/recording-policy.ts";
import { searchSchedules, shrinkSchedule } from "../../src/check/schedule/search.ts";
import { Machine, programs } from "../support/machine.ts";
import { device } from "./support.ts";

/** Runs two writers at once, and gives the total if it is not 2. */
function twoWriters(body: string) {
  const methods = `write(f, b, n) { ${body} return n; }, unlocked_ioctl: () => atomic_read(total)`;
  const text = device(methods, "const total = variable(atomic_t); const lock = DEFINE_MUTEX();")
    .files["test.ts"];
  return (policy) => {
    const machine = new Machine({ races: true });
    machine.kernel.scheduler.policy = policy;
    machine.load(text);
    for (const data of ["a", "b"]) machine.start(programs.write("/dev/test", data));
    machine.settle();
    const total = machine.ioctl("/dev/test", 0x7401);
    return total === 2 ? undefined : total;
  };
}

const UNLOCKED = "atomic_set(total, atomic_read(total) + 1);";

it("finds a lost update with one preemption, and its schedule repeats it", () => {
  const run = twoWriters(UNLOCKED);
  const { found } = searchSchedules(run);
  expect(found.failure).toBe(1);
  expect(found.schedule).toHaveLength(1);
  expect(run(new RecordingPolicy(found.schedule))).toBe(1);
});

it("finds nothing with no preemption, and says that it covered that bound", () => {
  const result = searchSchedules(twoWriters(UNLOCKED), { preemptions: 0, beyondBound: 0 });
  expect(result).toEqual({ schedules: 2, exhausted: true, found: undefined });
});

it("goes beyond the bound with PCT, and shrinks what that finds", () => {
  const run = twoWriters(UNLOCKED);
  const { found } = searchSchedules(run, { preemptions: 0, beyondBound: 500 });
  const shrunk = shrinkSchedule(run, found);
  expect(shrunk.schedule.length).toBeLessThanOrEqual(found.schedule.length);
  for (const index of shrunk.schedule.keys()) {
    expect(run(new RecordingPolicy(shrunk.schedule.toSpliced(index, 1)))).toBeUndefined();
  }
  expect(run(new RecordingPolicy(shrunk.schedule))).toBe(1);
});

it("exhausts the bound on correct code, and admits it when it runs out of schedules", () => {
  const run = twoWriters(`mutex_lock(lock); ${UNLOCKED} mutex_unlock(lock);`);
  expect(searchSchedules(run, { beyondBound: 0 })).toMatchObject({
    exhausted: true,
    found: undefined,
  });
  expect(searchSchedules(run, { schedules: 6 })).toMatchObject({ exhausted: false, schedules: 6 });
});

it("keeps a schedule's meaning when the code around the switch changes", () => {
  const { found } = searchSchedules(twoWriters(UNLOCKED));
  const padded = twoWriters(`\n\nudelay(3); pr_debug("x"); ${UNLOCKED}`);
  expect(padded(new RecordingPolicy(found.schedule))).toBe(1);
});

it("lets the task that a spinner waits for run", () => {
  const run = twoWriters("atomic_inc(total); while (atomic_read(total) < 2) cpu_relax();");
  expect(searchSchedules(run, { schedules: 30 }).found).toBeUndefined();
});
