import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { check } from "../../src/check/check.ts";
import { parseRecording } from "../../src/check/replay/recording.ts";
import { replay } from "../../src/check/replay/replay.ts";
import { checkFile, kindsIn, REPOSITORY, sourcesOf } from "./support.ts";

/** Runs each body in a thread. They leave what they read in `a`, `b` and `c`. */
function litmus(bodies: string[], outcome: string) {
  const starts = bodies.map(
    (body) => `started += IS_ERR(kthread_run(() => { ${body};
      kthread_complete_and_exit(done, 0); }, null, "side")) ? 0 : 1;`,
  );
  const sources = sourcesOf(`let x = 0, y = 0, z = 0, a = -1, b = -1, c = -1, p = null;
    const done = DECLARE_COMPLETION(), lock = DEFINE_SPINLOCK(), bits = variable(ulong);
    const n = ATOMIC_INIT(0), wide = ATOMIC64_INIT(0), word = ATOMIC_LONG_INIT(0);
    const slots = variable(array(int, 2)), first = variable(int);
    function init() {
      let started = 0;
      ${starts.join("\n")}
      for (let i = 0; i < started; i++) wait_for_completion(done);
      WARN_ON(started === ${bodies.length} && ${outcome});
      return 0;
    }
    export default defineModule({ name: "test", license: "GPL", init, exit() {} });`);
  return check(sources, { steps: 400 });
}

const DATA = "WRITE_ONCE(x, 1)";
const FLAG = "WRITE_ONCE(y, 1)";
const WRITER = `${DATA}; smp_wmb(); ${FLAG}`;
const thenData = (read: string) => `a = Number(${read}); b = READ_ONCE(x)`;
const READER = "a = READ_ONCE(y); smp_rmb(); b = READ_ONCE(x)";
const STALE = "a === 1 && b === 0";
const NEITHER = "a === 0 && b === 0";
const LEFT = `${DATA}; smp_mb(); a = READ_ONCE(y)`;

describe("an outcome that the memory model allows", () => {
  it.each([
    [
      "no write barrier",
      [`${DATA}; ${FLAG}`, READER],
      STALE,
      /^Put smp_wmb[^R]*release\(\).$/,
      /x86 cannot/,
    ],
    ["no read barrier", [WRITER, thenData("READ_ONCE(y)")], STALE, /^Put smp_rmb/, /x86 cannot/],
    [
      "an atomic as the flag",
      [`${DATA}; atomic_inc(n)`, thenData("atomic_read_acquire(n)")],
      STALE,
      /smp_wmb/,
      /Arm/,
    ],
    [
      "a bit as the flag",
      [`${DATA}; smp_wmb(); set_bit(0, bits)`, thenData("test_bit(0, bits)")],
      STALE,
      /smp_rmb/,
      /Arm/,
    ],
    [
      "a buffered store",
      [LEFT, `${FLAG}; smp_wmb(); b = READ_ONCE(x)`],
      NEITHER,
      /^Put smp_mb/,
      /x86 included/,
    ],
    [
      "a flag that a third task passes on",
      [DATA, `c = READ_ONCE(x); ${FLAG}`, READER],
      `c === 1 && ${STALE}`,
      /smp_store_release/,
      /POWER/,
    ],
  ])("is reached with %s", (_, bodies, outcome, help, machines) => {
    const result = litmus(bodies, outcome);
    expect(kindsIn(result)).toEqual(["error kernel-warning"]);
    const [finding] = result.findings;
    expect(finding.sites[0].label).toContain("this read saw the older value, 0");
    expect(finding.help).toMatch(help);
    expect(finding.linux).toMatch(machines);
  });

  it("blames no barrier if an interleaving is enough", () => {
    const [finding] = litmus([`${FLAG}; ${DATA}`, thenData("READ_ONCE(y)")], STALE).findings;
    expect(finding.message).not.toContain("barrier");
    expect(finding.recording.version).toBe(1);
  });
});

describe("an outcome that the memory model forbids", () => {
  const locked = (body: string) => `spin_lock(lock); ${body}; spin_unlock(lock)`;
  it.each([
    ["paired barriers", [WRITER, READER], STALE],
    ["coherence", [DATA, `${FLAG}; ${thenData("READ_ONCE(x)")}`], STALE],
    [
      "release and acquire",
      [`${DATA}; smp_store_release(y, 1)`, thenData("smp_load_acquire(y)")],
      STALE,
    ],
    [
      "those of atomic_t",
      [`${DATA}; atomic_set_release(n, 1)`, thenData("atomic_read_acquire(n)")],
      STALE,
    ],
    [
      "those of atomic64_t",
      [`${DATA}; atomic64_set_release(wide, 1)`, thenData("atomic64_read_acquire(wide)")],
      STALE,
    ],
    [
      "those of atomic_long_t",
      [`${DATA}; atomic_long_set_release(word, 1)`, thenData("atomic_long_read_acquire(word)")],
      STALE,
    ],
    [
      "those of a bit",
      [
        `set_bit(0, bits); set_bit(1, bits); ${DATA}; clear_bit_unlock(0, bits)`,
        `c = Number(test_bit(1, bits)); ${thenData("!test_bit_acquire(0, bits)")}`,
      ],
      `c === 1 && ${STALE}`,
    ],
    ["atomics that return a value", [`${DATA}; xchg(y, 1)`, thenData("cmpxchg(y, 1, 2)")], STALE],
    [
      "a lock",
      [`${DATA}; ${locked(FLAG)}`, `${locked("a = READ_ONCE(y)")}; b = READ_ONCE(x)`],
      STALE,
    ],
    ["full barriers", [LEFT, "smp_store_mb(y, 1); b = READ_ONCE(x)"], NEITHER],
    [
      "a cumulative release",
      [DATA, "c = READ_ONCE(x); smp_store_release(y, 1)", READER],
      `c === 1 && ${STALE}`,
    ],
    [
      "a full barrier and a dependency",
      [`${DATA}; smp_mb(); WRITE_ONCE(z, 1)`, "WRITE_ONCE(y, READ_ONCE(z))", READER],
      STALE,
    ],
    [
      "a dependency through a pointer",
      [
        "WRITE_ONCE(first, 1); rcu_assign_pointer(p, first)",
        "const q = READ_ONCE(p); if (q) b = READ_ONCE(q.value)",
      ],
      "b === 0",
    ],
    [
      "a dependency through an index",
      [`WRITE_ONCE(slots[1], 1); smp_wmb(); ${FLAG}`, "a = READ_ONCE(y); b = READ_ONCE(slots[a])"],
      STALE,
    ],
    [
      "a grace period",
      [
        `${DATA}; synchronize_rcu(); ${FLAG}`,
        `rcu_read_lock(); ${thenData("READ_ONCE(y)")}; rcu_read_unlock()`,
      ],
      STALE,
    ],
  ])("is not reached under %s", (_, bodies, outcome) => {
    const result = litmus(bodies, outcome);
    expect([result.findings, result.refusal, result.unreached]).toEqual([[], undefined, undefined]);
  });
});

describe.each([
  ["missing_wmb", "null-dereference", "smp_wmb()"],
  ["waitqueue_active_race", "missed-wakeup", "smp_mb()"],
])("%s.c", { timeout: 60_000 }, (name, kind, barrier) => {
  const path = `fixtures/bugs/ordering/${name}.c`;
  const steps = 2500;

  it("is named at its marked line, and replays at the first try", () => {
    const lines = readFileSync(REPOSITORY + path, "utf8").split("\n");
    const result = checkFile(path, { steps });
    expect(kindsIn(result)).toEqual([`error ${kind}`]);
    const [{ sites, help, recording }] = result.findings;
    expect(lines[sites[0].line - 1]).toContain("/* BUG */");
    expect(help).toContain(barrier);
    expect(recording.version).toBe(3);
    const replayed = replay(parseRecording(JSON.stringify(recording)));
    expect(replayed).toMatchObject({ same: true, runs: 1, finding: { help } });
  });

  it("is clean with its barrier", () => {
    expect(checkFile(path, { steps, args: ["fixed=1"] }).findings).toEqual([]);
  });
});

it.each([
  ["state.data", ["error kernel-warning"]],
  ["state.slots[ready]", []],
  ["pair[ready].data", []],
])("orders a read of %s in C only if it may depend on the flag", (data, kinds) => {
  const text = `#include <linux/completion.h>
    #include <linux/kthread.h>
    #include <linux/module.h>
    static struct { int ready, data, slots[2]; } state, pair[2];
    static DECLARE_COMPLETION(done);
    static int writer(void *unused) {
      const int ready = 1;
      WRITE_ONCE(${data}, 1);
      smp_wmb();
      WRITE_ONCE(state.ready, ready);
      kthread_complete_and_exit(&done, 0);
    }
    static int reader(void *unused) {
      int ready = READ_ONCE(state.ready);
      WARN_ON(ready && !READ_ONCE(${data}));
      kthread_complete_and_exit(&done, 0);
    }
    static int start(void) {
      int started = !IS_ERR(kthread_run(writer, NULL, "writer"));
      started += !IS_ERR(kthread_run(reader, NULL, "reader"));
      while (started--) wait_for_completion(&done);
      return 0;
    }
    module_init(start);
    MODULE_LICENSE("GPL");`;
  const result = check({ entry: "test.c", files: { "test.c": text } }, { steps: 400 });
  expect(kindsIn(result)).toEqual(kinds);
});
