import { describe, expect, it } from "vitest";
import { memberAccessed, variableAccessed } from "../../src/kernel/data/accesses.ts";
import { compile, watchComparisons } from "../../src/loader/compile.ts";
import { lineOf, Machine, moduleText } from "../support/machine.ts";

function load(body: string, options = {}) {
  const machine = new Machine(options);
  machine.load(body);
  return machine;
}

/** Runs `code` as init, and gives what it logged. */
function logOf(code: string) {
  const machine = load(
    `const say = (...all) => pr_info("= %s\\n", all.join(" "));\nfunction init() { ${code} }`,
  );
  expect(machine.findings).toEqual([]);
  return machine.dmesg.filter((line) => line.startsWith("= ")).map((line) => line.slice(2));
}

describe("sleeping", () => {
  it.each([
    "(() => nap())()",
    "({ m() { nap(); } }).m()",
    "new (class { #p() { nap(); } m() { this.#p(); } })().m()",
    "new (class extends (class { m() { nap(); } }) { m() { super.m(); } })().m()",
    "nap.call(null)",
    "nap.apply(null, [])",
    "nap.bind(null)()",
    "({ nap })?.nap?.()",
    "((a = nap()) => a)()",
    "const { a = nap() } = {}",
    "nap`x`",
    "{ using held = { [Symbol.dispose]: nap }; }",
  ])("works in %s", (code) => {
    const lines = logOf(
      `const nap = () => msleep(100); const start = jiffies; ${code}; say(jiffies - start >= 25);`,
    );
    expect(lines).toEqual(["true"]);
  });

  it.each([
    "[1].forEach(() => msleep(1))",
    "({ get g() { msleep(1); } }).g",
    "new (class { constructor() { msleep(1); } })()",
    "new (class { field = msleep(1); })()",
    "[...(function* () { msleep(1); })()]",
  ])("is a finding in %s", (code) => {
    expect(load(`function init() {\n${code}; }`).found).toEqual([
      expect.stringMatching(/sleep.*:2$/),
    ]);
  });
});

it.each([
  "while (true) {}",
  "for (let i = 0; i >= 0; i = (i + 1) & 7) {}",
  "do { continue; } while (true);",
  "for (;;) for (let i = 0; i < 8; i++);",
  "for (let i = 0; i < 8; i++) i--;",
  "for (;;) for (let i = 0; i < 1000; i++) if (i === 999) break;",
  "outer: for (;;) for (let i = 0; ; i++) if (i === 999) continue outer;",
  "[1].forEach(() => { for (;;); });",
  "({ get g() { for (;;); } }).g;",
  "new (class { static { for (;;); } })();",
  "for (const _ of (function* () { for (;;) yield; })());",
])("reports %s as a soft lockup", (code) => {
  expect(load(`function init() {\n${code} }`, { lockupTicks: 500_000 }).found).toEqual([
    "soft-lockup:2",
  ]);
});

it.each([
  ["exception", "const sum = big + Symbol();"],
  ["exception", "big **= -1n;"],
  ["exception", "Math.min(big, Symbol());"],
  ["divide-error", "big / 0n;"],
  ["exception", "for (let i = 0; i < 2; i++) big = big & Symbol();"],
  ["exception", "const copy = later;"],
  ["exception", "none = 1;"],
  ["exception", "misspelt(1);"],
  ["exception", "big();"],
  ["exception", "try { throw -1; } finally { pr_info('on the way out\\n'); }"],
  ["exception", "for (const each of big);"],
  ["null-dereference", "none.member;"],
  ["null-dereference", "none[0] = 1;"],
  ["null-dereference", "const { member } = none;"],
  ["null-dereference", "none();"],
  ["stack-overflow", "const again = () => again() + 1; again();"],
  ["stack-overflow", "({ get g() { return this.g; } }).g;"],
])("reports %s at the line of %s", (kind, code) => {
  const machine = load(`function init() { let big = 1n; const none = null;
    try { throw -1; } catch { pr_info("before\\n"); }
    ${code}
    let later; }`);
  expect(machine.found).toEqual([`${kind}:3`]);
  expect(machine.findings[0].message).not.toMatch(/\$|pr_info/);
});

it("runs no catch, finally or disposal after a fault", () => {
  const machine = load(`function* steps() { try { yield 1; } finally { pr_info("ran\\n"); } }
    function init() {
      using held = { [Symbol.dispose]() { pr_info("ran\\n"); } };
      try { for (const _ of steps()) null.member; } catch { pr_info("ran\\n"); } finally { pr_info("ran\\n"); }
    }`);
  expect(machine.found).toEqual(["null-dereference:4"]);
  expect(machine.dmesg).not.toContain("ran");
});

it.each(["n++", "n += 1", "n = n + 1", "o.n++", "p.value++", "p[0] += 1"])(
  "can lose an update in %s",
  (update) => {
    const machine =
      load(`let n = 0; const o = { n: 0 }, p = variable(u32), done = DECLARE_COMPLETION();
    function count() { for (let i = 0; i < 500; i++) ${update}; }
    function init() {
      kthread_run(() => { count(); complete(done); return 0; }, null, "other");
      count();
      wait_for_completion(done);
      pr_info("%d\\n", n + o.n + p.value);
    }`);
    expect(Number(machine.dmesg.at(-1))).toBeLessThan(1000);
  },
);

it("lets other tasks run during a loop over locals", () => {
  const lines = logOf(`kthread_run(() => { say("other"); return 0; }, null, "other");
    for (let i = 0; i < 200000; i++); say("done");`);
  expect(lines).toEqual(["other", "done"]);
});

it("names a variable after the constant or the member that holds it", () => {
  const lines = logOf(`const one = variable(u32), o = { two: variable(u32) };
    class K { three = variable(u32); } say(...[one, o.two, new K().three].map((p) => p.$block.name));`);
  expect(lines).toEqual(["one two three"]);
});

it("compares pointers by where they point", () => {
  const lines = logOf(`const p = variable(array(u8, 4), [1, 2, 3, 4]), a = p.add(1), b = p.add(1);
    say(a === b, a !== b, a == b, a === p.add(2), [p, a].indexOf(b), [a].includes(b));
    switch (a) { case p: say("first"); break; case b: say("second"); }`);
  expect(lines).toEqual(["true false true false 1 true", "second"]);
});

it("hands variables and members to macros as places", () => {
  const lines = logOf(`let local = 1; const o = { list: [2] };
    class K { #n = 3; swap() { return [xchg(this.#n, 6), data_race(this.#n + 1)]; } }
    WRITE_ONCE(local, 4); WRITE_ONCE(o.list[0], 5); say(local, READ_ONCE(o.list[0]), ...new K().swap());`);
  expect(lines).toEqual(["4 5 3 7"]);
});

it("lets a macro that takes a variable assign to a parameter", () => {
  expect(logOf("((a, b) => { swap(a, b); say(a, b); })(1, 2);")).toEqual(["2 1"]);
});

it("announces shared variables and plain data, and nothing else", () => {
  const heard = [];
  const listening = { on: true };
  const hear = (what, write) =>
    listening.on && heard.push(`${write ? "write" : "read"} ${String(what)}`);
  variableAccessed.subscribe((cell, write) => hear(cell.name, write));
  memberAccessed.subscribe((_, key, write) => hear(key, write));
  load(
    `let shared = 0, fixed = 1; const o = { x: 1 }, list = [], map = new Map(), p = variable(u32);
    class K { field = 1; get g() { return 1; } m() {} }
    function init() {
      let local = fixed; local++; shared += local; o.x = p.value + "text".length + THIS_MODULE.refcount;
      list.push(1); map.get(1); const k = new K(); k.m(); k.field = k.g; const { x } = o;
    }`,
    { races: true },
  );
  listening.on = false;
  const whole = "Symbol(whole object)";
  expect(heard).toEqual([
    "read shared",
    "write shared",
    "write x",
    `write ${whole}`,
    `read ${whole}`,
    "write field",
    "read x",
  ]);
});

it("counts functions and branches, and shows literals and compared numbers", () => {
  const body = `const MAGIC = 0x6b00 + 1;
    function pick(n) {
      if (n === MAGIC) return "magic";
      else return 0;
    }
    function init() { for (let i = 0; i < 3; i++); pick(7); pick(7); }`;
  const compared = [];
  watchComparisons((left, right) => compared.push([left, right]));
  load(body);
  watchComparisons(undefined);
  const { coverage, literals } = compile({
    entry: "test.ts",
    files: { "test.ts": moduleText(body) },
  });
  const hits = coverage.points.map(
    ({ name, firstLine }, index) => `${name}:${firstLine} ${coverage.hits[index]}`,
  );
  expect(hits).toEqual([
    `pick:${lineOf(body, "function pick")} 2`,
    "if:3 0",
    "else:4 2",
    "init:6 1",
    "loop:6 3",
    "exit:7 0",
  ]);
  expect(compared).toContainEqual([7, 0x6b01]);
  expect(literals).toMatchObject({
    numbers: [0, 3, 7, 0x6b00, 1],
    strings: ["magic", "test", "GPL"],
  });
});
