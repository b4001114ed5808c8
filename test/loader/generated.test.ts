import fc from "fast-check";
import { expect, it } from "vitest";
import { compiled, plainly } from "./both-ways.ts";

// For a longer search: LOADER_SEED=1 LOADER_RUNS=10000 npx vitest run generated --testTimeout 0
const seed = Number(process.env.LOADER_SEED ?? 612);
const numRuns = Number(process.env.LOADER_RUNS ?? 100);

// In a template, E stands for an expression, P for a place, S for a statement, and § for a number
// that is new in each use of the template. A and T are an expression and a statement that touch only
// locals, from which the compiler makes its tight loops. Operators stay where C and JavaScript
// agree: habits.test.ts has the rest.
const PLACES = [
  "shared",
  "local",
  "captured",
  "o.x",
  "o.accessor",
  "o[key(E)]",
  "list[E & 3]",
  "box.value",
  "pick(E).x",
  "Box.count",
];

const OPERATORS = [
  ...[
    "P",
    "(P = E)",
    "(P += E)",
    "(P ^= E >>> 1)",
    "(P ||= E)",
    "(P &&= E)",
    "(P ??= E)",
    "(P++)",
    "(--P)",
  ],
  ...[
    "(E + E)",
    "(E - E)",
    "(E << E | 0)",
    "(E && E)",
    "(E || E)",
    "(E, E)",
    "(E ? E : E)",
    "(- ~(E | 0))",
  ],
  ...["+(E === E)", "+(E != E)", "+(E < E)", "Math.max(E, E)", `\`\${E}\${E}\`.length`, "log(E)"],
  ...["+(key(E) in pick(E))", "+delete ({ x: E })[key(E)]", "(typeof E).length"],
];
const CALLS = [
  ...["sum.call(o, E)", "sum.apply(o, [E, E])", "sum.bind(o, E)(E)", "o.add(E, E)", "box.add(E)"],
  ...["sum(E, ...[E, E])", "sum(...steps(E))", "[E, ...list, E][E & 3]", `tag\`a\${E}b\${E}\``],
  "({ ...{ k: E }, [key(E)]: E }).k",
];
const CHAINS = [
  "(maybe(E)?.add(E, E) ?? E)",
  "(maybe(E)?.self().self?.()[key(E)] ?? 2)",
  "(maybe(E)?.[key(E)] ?? maybe(E)?.accessor ?? E)",
  "(o.missing?.(E).x[E] ?? E)",
  "((E & 1 ? sum : null)?.(...[E], E) ?? 0)",
  "+delete maybe(E)?.[E + 'gone']",
];
const CLOSURES = [
  "(() => E)()",
  "((a = E, { b = E } = {}) => a - b)()",
  "[E, E].map((v) => v + E)[1]",
  "(function () { S return E; }).call(o, 1)",
  "((local) => () => local++ + E)(E)()",
  "(function again(n, ...[m = E]) { return n > 0 ? again.call(o, n - 1) + m : E; }).call(o, 1)",
];
const PATTERNS = [
  "([P, P = E] = [E])[0]",
  "({ a: P } = { a: E }).a",
  "({ [key(E)]: P = E, list: [, P] } = { x: E, list }).x",
  "(([P, P] = steps(E)), E)",
];
const CLASSES = [
  "new Crate(E).add(E)",
  "new (class extends Box { x = 2; add(v) { return super.add(v) + E; } })(E).add(1)",
  "new (class { x = 1; #n = E_; #m(v) { S return (this.#n += v); } m() { return this.#m(E); } })().m()",
  "new (class extends Crate { x = 3; m() { super.value += E; [super.value] = [E]; return super.value; } })(E).m()",
  "new (class extends Box { constructor() { super(E_); this.x = 1; this.y = E; } })().y",
  "(class { static x = E_; static { this.x += E_; } static [key(E)]() {} }).x",
  "({ x: 1, get g() { S return E; } }).g",
  "(({ x: 1, set s(v) { P = v + E; } }).s = E)",
  "({ __proto__: o, m() { return super.add(E, E) + (() => super.accessor)(); } }).m()",
];
const GENERATORS = [
  "[...(function* () { yield E; S yield* steps(E); }).call(o)].length",
  "drive((function* () { try { P = (yield E) + E; S } finally { log(yield E); } }).call(o), E)",
  "drive({ x: 1, *g() { for (const v of steps(E)) try { P += yield v; } catch (e) { log(e); S } } }.g(), E)",
];

const STATEMENTS = [
  ...["log(E);", "P = E;", "S S", "if (E) { S } else { S }"],
  ...["if ((E & 3) === 1) return E;", "if ((E & 7) === 7) throw E;"],
  "{ let local = shared; S log(local); }",
  "{ const { a = E, ...rest } = { b: E }; log(a, rest); }",
  "{ let [a, { x: b = E }, ...rest] = [E, pick(E), E]; later.push(() => [a++, b, rest]); S }",
  "{ var v§ = E; later.push(() => v§); S v§++; }",
  "l§: for (let i = 0; i < 2; i++) { later.push(() => i); for (const j of steps(E)) { if (E & 1) continue l§; if (E & 2) break l§; S } }",
  "l§: { try { if (E & 1) break l§; S } finally { S } }",
  "l§: for (const k in other) { switch (E & 1) { case 0: try { continue l§; } finally { S } } S }",
  "{ let turns = 2; while (turns--) { if (E & 1) continue; S } }",
  "{ let turns = 2; do { try { if (E & 1) continue; S } finally { if (E & 1) break; } } while (--turns); }",
  "for (P of [E, E]) { S }",
  "for (let [a, b = E] of [[E], [E, E]]) { later.push(() => a++ + b); S }",
  "switch (E & 3) { case 0: { S } case 0 | E: { S } break; default: { S } }",
  "try { S } catch (error) { log(error); S }",
  "try { S throw { a: E }; } catch ({ a = E }) { log(a); S } finally { S }",
  "try { S } finally { S }",
  "{ log(f§.call(o, E)); function f§(local) { S return local; } }",
  "{ using r = { [Symbol.dispose]() { log(shared++); } }; S }",
  "{ let a = E, b = 0.5; l§: for (let i = 0; i < 70; i++) { T if (A === 1) continue l§; T } log(a, b); }",
  "{ let a = 1, b = E, i = 0; do { T T } while (++i < 4); log(a, b); }",
  "{ let a = E, b = -1; for (let i = 0; i < 3; i++) { T } log(a, b); }",
];
const LOCAL_STATEMENTS = [
  ...["a = A;", "b = A;", "a ^= A >>> 1;", "b >>>= A;", "a += A % 999;", "a++;", "b ||= A;", "T T"],
  ...["if (A) { T } else { T }", "if (A === 2) break;", "if (A < 0) continue;"],
  ...["{ let a = 1.5; T }", "for (let j = 0; j < 2; j++) { T }", "try { T } finally { T }"],
];
const LOCAL_EXPRESSIONS = [
  ...["((A + A) % 1e9)", "(A % 999 * (A % 999))", "(A / (A | 1 | 0))", "(A | A | 0)"],
  ...["(A >>> A)", "(A << A | 0)", "(A & 255)", "(- A)"],
  ...["Math.imul(A, A)", "(A ? A : A)", "(a--)"],
];

/** For each kind of hole: its templates, and what fills it when there is no depth left. */
const HOLES = {
  P: [PLACES, PLACES],
  E: [
    [OPERATORS, CALLS, CHAINS, CLOSURES, PATTERNS, CLASSES, GENERATORS].flat(),
    ["0", "1", "7", "-3", "shared", "local", "captured", "o.x", "this.x", "arguments.length"],
  ],
  // For where `this` or `arguments` cannot be used.
  E_: [["(function () { return E; }).call(o)"], ["shared++", "captured"]],
  S: [STATEMENTS, ["log(E);"]],
  A: [LOCAL_EXPRESSIONS, ["a", "b", "i", "0", "3", "-1", "0x7fffffff"]],
  T: [LOCAL_STATEMENTS, ["a = A | 0;", "b = A;"]],
};

const SETTING = `let shared = 1; const list = [1, 2, 3, 4], later = [];
const o = { x: 2, y: 3, add(a, b) { return (this.x += a) - b; }, self() { return this; },
  get accessor() { return log(this.y); }, set accessor(v) { this.y = log(v); } };
class Box { static count = 0; #value; constructor(v) { this.#value = v; Box.count++; }
  get value() { return this.#value; } set value(v) { this.#value = v; } add(v) { return (this.#value += v); } }
class Crate extends Box { add(v) { return super.add(v) + shared++; } set value(v) { super.value = log(v); } get value() { return super.value; } }
const box = new Box(5), other = { x: 9, y: 8 };
const pick = (n) => (n & 1 ? o : other), maybe = (n) => (n & 1 ? o : null), key = (n) => (n & 1 ? "x" : "y");
const tag = (strings, a, b) => strings.length + a - b;
function sum(...all) { return all.reduce((a, b) => a + b, shared); }
function* steps(n) { try { yield n; yield shared++; } finally { log("closed"); } }
function drive(g, n) { log(g.next(), n & 1 ? g.next(n) : n & 2 ? g.throw(n) : g.return(n), g.next(1)); return n; }`;

/** Expands templates at random, to a bounded depth. The last line lists those that were run. */
function generate(choices: Iterator<number>) {
  let serial = 0;
  function expand(template, depth) {
    return template.replaceAll("§", serial++).replace(/\b(?:E_|[EPSAT])\b/g, (hole) => {
      const from = HOLES[hole][depth > 0 ? 0 : 1];
      const chosen = from[choices.next().value % from.length];
      const code = expand(chosen, depth - 1);
      const index = TRACKED.indexOf(chosen);
      if (index < 0 || depth <= 0) return code;
      return hole === "S" ? `ran.add(${index}); ${code}` : `(ran.add(${index}), ${code})`;
    });
  }
  return `${SETTING} const ran = new Set();
    function main() { let local = 3, captured = 4; later.push(() => captured); ${expand("S S S", 4)} return local; }
    try { log(main.call(o, 1, 2)); } catch (error) { log("thrown", error); }
    log(shared, o.x, o.y, other, list, box.value, Box.count, later.map((f) => f()));
    log(...ran);`;
}

const TRACKED = [...HOLES.E[0], ...STATEMENTS];

it("gives the same results compiled and uncompiled for generated programs", () => {
  const programs = fc.infiniteStream(fc.noBias(fc.nat())).map(generate);
  const neverRun = new Set(TRACKED);
  function same(program) {
    const expected = plainly(program);
    expect(compiled(program)).toEqual(expected);
    for (const index of JSON.parse(expected.at(-1))) neverRun.delete(TRACKED[index]);
  }
  fc.assert(fc.property(fc.noShrink(programs), same), { seed, numRuns });
  expect([...neverRun]).toEqual([]);
});
