import { describe, expect, it } from "vitest";
import { Machine } from "../support/machine.ts";

const SETTING = `const status = variable(u32, 0x80000001), one = variable(u32, 1), wide = variable(ulong, 1); \
const times = module_param(int, 3, 0o644), debug = module_param(bool, false, 0o644); \
const who = module_param(charp, "you", 0o644), busy = variable(int, 0), wq = DECLARE_WAIT_QUEUE_HEAD(); \
const line = variable(array(char, 8), "7a\\n"), words = variable(array(u32, 8), [10, 11, 12, 13]); \
const point = struct({ x: int, tag: array(u8, 2) }), a = variable(point, { x: 1, tag: [5] }); \
const b = variable(point), points = variable(array(point, 3), [{ x: 10 }, { x: 11 }, { x: 12 }]);`;

/** Runs `code`, which is on line 2, and gives the text of what it returns. */
function run(code: string) {
  const machine = new Machine();
  const body = code.includes("return ") ? code : `return ${code};`;
  machine.load(`${SETTING}
    function compute() { ${body} }
    function init() { pr_info("%s\\n", String(compute())); return 0; }`);
  return { result: machine.dmesg.at(-1), found: machine.found };
}

function gives(cases: [string, unknown][]) {
  it.each(cases)("%s gives %s", (code, result) => {
    expect(run(code)).toEqual({ result: String(result), found: [] });
  });
}

describe("bit operators are as wide as C's", () => {
  gives([
    ["(status.value & BIT(31)) === BIT(31)", true],
    ["(status.value & (1 << 31)) === 1 << 31", true],
    ["switch (status.value & ~1) { case 1 << 31: return 1; }", 1],
    ["status.value >> 24", 128],
    ["status.value << 1", 2],
    ["status.value ^ 1", 0x80000000],
    ["status.value & ~1", 0x80000000],
    ["~status.value", 0x7ffffffe],
    ["~one.value >> 4", 0x0fffffff],
    ["one.value << 31", 0x80000000],
    ["wide.value |= BIT(31); return wide.value", 0x80000001],
    ["wide.value |= BIT(40); wide.value &= ~BIT(31); wide.value &= ~1; return wide.value", 2 ** 40],
    ["wide.value <<= 31; wide.value <<= 4; return wide.value", 2 ** 35],
    ["const mask = ~BIT(31); return (BIT(40) | BIT(31)) & mask", 2 ** 40],
    ["BIT(30) << 4", 2 ** 34],
    ["BIT(40) >> 36", 16],
    ["(one.value << 32) | status.value", 0x180000001],
    ["(BIT(52) | 1) << 8", 2n ** 60n + 256n],
  ]);
});

describe("JavaScript's 32-bit idioms keep their results", () => {
  const idioms = [
    "[0x80000001 | 0, 0 | 0x80000001, 2 ** 40 + 5 | 0, -1 >>> 0, ~~4294967295.5, ~5, ~0xffffffff, 1 << 31]",
    "[(0x80 << 24) >> 24, -8 >> 1, -2 & ~0x80000000, 7.9 & 3, NaN | 1, true | 2, 2 ** 64, 1e9 * 1e9]",
    "let h = 0; for (let i = 0; i < 40; i++) h = (h << 5) - h + i | 0; return h",
    "let h = 5381; for (let i = 0; i < 40; i++) h = (h << 5) + h + i; return h",
    "let h = 0; for (let i = 0; i < 40; i++) { h = (h << 5) - h + i; h = h & h; } return h",
    "let x = 2463534242; for (let i = 0; i < 9; i++) { x ^= x << 13; x ^= x >>> 17; x ^= x << 5; } return x",
    "const x = 0xdeadbeef; return (x << 7) | (x >>> 25)",
    'const tokens = [43, "+"]; return tokens.map((t) => (t === "+" ? "plus" : typeof t === "number"))',
    '["7" - 1, "7" - "0", "0" + 1, "a" < "b", {}.constructor === Object, [] instanceof Object]',
  ];
  gives(
    idioms.map((code) => [
      code,
      new Function(code.includes("return ") ? code : `return ${code}`)(),
    ]),
  );
});

describe("numbers and bigints mix exactly", () => {
  gives([
    ["[2n ** 63n - 1, 1 + 2n ** 63n]", [2n ** 63n - 1n, 2n ** 63n + 1n]],
    ["[typeof (5n + 1), 7n / 2, 7n % 2, 5n * 0.5, 2n ** 3, +5n]", "number,3,1,2.5,8,5"],
    ["[U64_MAX & 0xff, U64_MAX >> 60, U64_MAX | 0, U64_MAX >>> 0]", [255, 15, -1, 0xffffffff]],
    ["[5n === 5, 5 !== 5n, 2n ** 53n + 1n === 2 ** 53]", [true, false, false]],
    ["switch (5n) { case 5: return 1; }", 1],
    ["[Math.min(U64_MAX, 9), Math.max(...[1, 2n]), Math.abs(-3n), Math.floor(4n)]", [9, 2, 3, 4]],
    ["Number.MAX_SAFE_INTEGER + 2", 2n ** 53n + 1n],
    ["const o = { n: 2 ** 53 }; o.n++; return o.n", 2n ** 53n + 1n],
    ["0xffffffff * 0xffffffff", 0xffffffffn ** 2n],
    ["(0x7fffffff * 1103515245 + 12345) & 0x7fffffff", 1043980748],
  ]);
});

describe("a byte is equal to its letter", () => {
  gives([
    [
      '[line[2] === "\\n", line[2] == "\\n", line[3] == "\\n", line[3] == "0"]',
      [true, true, false, false],
    ],
    ['[line[1] !== "a", line[1] === "abc"[0]]', [false, true]],
    ['switch (line[1]) { case "b": return 1; case "a": return 2; }', 2],
    ['const c = line[0]; return c >= "0" && c <= "9" ? c - "0" : -1', 7],
    ['const c = line[1]; return typeof c === "number" && c === "a"', true],
  ]);
});

describe("pointer arithmetic counts elements", () => {
  gives([
    ["[words.add(3) - words, points[2] - points[0], line.add(3) - line]", [3, 2, 3]],
    ["(words.add(3) - words) / sizeof(u32)", 3],
    ["[(words + 2).value, (1 + words).value, (words + 3 - 1).value]", [12, 11, 12]],
    ["let p = words.add(0); const q = p++; p += 2; --p; return [q.value, p.value]", [10, 12]],
    ["let n = 0; for (let p = words.add(0); p < words + 4; p++) n += p.value; return n", 46],
  ]);
});

describe("a struct is copied", () => {
  gives([
    ["Object.assign(b, a); a.x = 2; b.tag[0]++; return [b.x, a.tag[0], b.tag[0]]", [1, 5, 6]],
    ["const copy = { ...a }; a.x = 2; a.tag[0] = 0; return [copy.x, copy.tag[0]]", [1, 5]],
    ["points[0] = { ...a, x: 7 }; return [points[0].x, points[0].tag[0]]", [7, 5]],
    ["const { x, ...rest } = a; return Object.keys(rest)", "tag"],
    [
      "const keys = Object.keys(a); for (const key in a) keys.push(key); return keys",
      "x,tag,x,tag",
    ],
    ["const local = variable(point); local.x = 4; Object.assign(b, local); return b.x", 4],
    [
      "[points[0], points[1]] = [points[1], points[0]]; return [points[0].x, points[1].x]",
      [11, 10],
    ],
    ["const t = points[0]; points[0] = points[2]; points[2] = t; return points[2].x", 10],
    ["const list = [a, b]; [list[0], list[1]] = [list[1], list[0]]; return list[1] === a", true],
    ["const f = () => 3; return Object.assign(() => f() * 100, f)()", 300],
    ["Object.keys(mutex_lock).length", 0],
  ]);
});

describe("a variable without .value is named, and read", () => {
  it.each([
    ["if (debug) return 1; return 0", 0],
    ["!busy", true],
    ["busy ? 1 : 0", 0],
    ["times.value && busy ? 1 : 0", 0],
    ["busy || 5", 5],
    ["while (busy) return 1; return 0", 0],
    ["unlikely(busy)", false],
    ["const state = { busy }; return !state.busy", true],
    ["const get = () => busy; return !get()", true],
    ["const get = (): number => times; return get()", 3],
    ["let n = 0; for (let i = 0; i < times; i++) n++; return n", 3],
    ["times === 3", true],
    ["times != -1", true],
    ['who === "you"', true],
    ["switch (times) { case 3: return 1; }", 1],
    ["times + 1", 4],
    ["-times", -3],
    ["times & 1", 1],
    ["((p) => p * 2)(times)", 6],
    ["Math.min(times, 9)", 3],
    ["[4, 5, 6, 7][times]", 7],
    [`\`\${times}\``, 3],
    ['"n=" + times', "n=3"],
    ["wait_event_timeout(wq, () => busy, 1)", 0],
  ])("%s gives %s", (code, result) => {
    expect(run(code)).toEqual({ result: String(result), found: ["missing-value:2"] });
  });

  it.each(["times++", "times += 1", "times = 1"])("%s ends the task", (code) => {
    expect(run(code).found).toEqual(["missing-value:2"]);
  });

  gives([
    ["const set = (p) => (p ? p.value : -1); return [set(times), set(null)]", [3, -1]],
    ["let p = null; p = times; return p === times && !!p", true],
    ["const find = (n) => (n ? times : null); return !find(0)", true],
    ["((r) => r === -EINVAL)(times)", false],
  ]);

  it.each([
    ["if (ppos) return 0;", ["missing-value:2"]],
    ["if (ppos >= 4) return 0;", ["missing-value:2"]],
    ["ppos += count;", ["missing-value:2"]],
    ["if (ppos) ppos.value += count;", []],
    ["if (!ppos) return -ESPIPE;", []],
  ])("in a read method, %s finds %j", (code, found) => {
    const machine = new Machine();
    machine.load(`function read(file, buf, count, ppos) {
        ${code} return 0; }
      function init() { proc_create("pad", 0o444, null, { proc_read: read }); return 0; }`);
    machine.read("/proc/pad");
    expect(machine.found).toEqual(found);
  });
});

it.each(["1 / busy.value", "1 % busy.value", "one.value /= 0", "5n % 0"])(
  "oopses at a division by zero: %s",
  (code) => expect(run(code).found).toEqual(["divide-error:2"]),
);
