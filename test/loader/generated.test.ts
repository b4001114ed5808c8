import fc from "fast-check";
import { expect, it } from "vitest";
import { compiled, plainly } from "./both-ways.ts";

// In a template, E stands for an expression, P for a place, S for a statement and # for a number
// that is new in each use of the template.
const PLACES = [
  "shared",
  "local",
  "captured",
  "o.x",
  "o.accessor",
  "list[E & 3]",
  "box.value",
  "pick(E).x",
  "Box.count",
];
const LEAVES = [
  "0",
  "1",
  "7",
  "-3",
  "shared",
  "local",
  "captured",
  "o.x",
  "this.x",
  "arguments.length",
];
const EXPRESSIONS = [
  ...["P", "(P = E)", "(P += E)", "(P ^= E)", "(P ||= E)", "(P &&= E)", "(P++)", "(--P)", "log(E)"],
  ...["(E + E)", "(E - E)", "(E << E)", "(E && E)", "(E || E)", "(E, E)", "(E ? E : E)"],
  ...["+(E === E)", "+(E != E)", "+(E < E)", "Math.max(E, E)", `\`\${E}\${E}\`.length`],
  ...["sum(E, ...[E, E])", "sum.call(o, E)", "sum.bind(o, E)(E)", "o.add(E, E)", "box.add(E)"],
  ...[
    "(maybe(E)?.add(E, E) ?? E)",
    "(maybe(E)?.self().self?.()[key(E)] ?? 2)",
    "new Crate(E).add(E)",
  ],
  ...["(() => E)()", "((a = E, { b = E } = {}) => a - b)()", "[E, E].map((v) => v + E)[1]"],
  ...["([P, P = E] = [E])[0]", "({ a: P } = { a: E }).a", "({ ...{ k: E }, [key(E)]: E }).k"],
  ...[
    "sum(...steps(E))",
    "(function () { S return E; }).call(o, 1)",
    "({ x: 1, get g() { return E; } }).g",
  ],
  "new (class extends Box { x = 2; add(v) { return super.add(v) + E; } })(E).add(1)",
];
const STATEMENTS = [
  ...[
    "log(E);",
    "P = E;",
    "S S",
    "if (E) { S } else { S }",
    "if (E & 1) return E;",
    "if (E === 7) throw E;",
  ],
  "{ let local = shared; S log(local); }",
  "{ const { a = E, ...rest } = { b: E }; log(a, rest); }",
  "l#: for (let i = 0; i < 2; i++) { later.push(() => i); for (const j of steps(E)) { if (E & 1) continue l#; if (E & 2) break l#; S } }",
  "{ let turns = 2; while (turns--) { if (E & 1) continue; S } }",
  "for (let i = 0, j = E; i < 3; i++) { if (i === j) continue; local = (local * 3 + i) | 0; if (local & 8) break; }",
  "for (P of [E, E]) { S }",
  "switch (E & 3) { case 0: { S } case 0 | E: { S } break; default: { S } }",
  "try { S } catch (error) { log(error); S }",
  "try { S } finally { S }",
  "{ log(f#.call(o, E)); function f#(local) { S return local; } }",
  "{ using r = { [Symbol.dispose]() { log(shared++); } }; S }",
];

const SETTING = `let shared = 1; const list = [1, 2, 3, 4], later = [];
const o = { x: 2, y: 3, add(a, b) { return (this.x += a) - b; }, self() { return this; },
  get accessor() { return log(this.y); }, set accessor(v) { this.y = log(v); } };
class Box { static count = 0; #value; constructor(v) { this.#value = v; Box.count++; }
  get value() { return this.#value; } set value(v) { this.#value = v; } add(v) { return (this.#value += v); } }
class Crate extends Box { add(v) { return super.add(v) + shared++; } }
const box = new Box(5), other = { x: 9 };
const pick = (n) => (n & 1 ? o : other), maybe = (n) => (n & 1 ? o : null), key = (n) => (n & 1 ? "x" : "y");
function sum(...all) { return all.reduce((a, b) => a + b, shared); }
function* steps(n) { try { yield n; yield shared++; } finally { log("closed"); } }`;

/** Expands templates at random, to a bounded depth. */
function generate(choices: Iterator<number>) {
  const pick = (from) => from[choices.next().value % from.length];
  let serial = 0;
  function expand(template, depth) {
    return template.replaceAll("#", serial++).replace(/\b[EPS]\b/g, (hole) => {
      if (hole === "P") return expand(pick(PLACES), depth - 1);
      if (hole === "E") return depth > 0 ? expand(pick(EXPRESSIONS), depth - 1) : pick(LEAVES);
      return expand(depth > 0 ? pick(STATEMENTS) : "log(E);", depth - 1);
    });
  }
  return `${SETTING}
    function main() { let local = 3, captured = 4; later.push(() => captured); ${expand("S S S", 4)} return local; }
    try { log(main.call(o, 1, 2)); } catch (error) { log("thrown", error); }
    log(shared, o.x, o.y, other, list, box.value, Box.count, later.map((f) => f()));`;
}

it("gives the same results compiled and uncompiled for generated programs", () => {
  const programs = fc.infiniteStream(fc.noBias(fc.nat())).map(generate);
  const same = (program) => void expect(compiled(program)).toEqual(plainly(program));
  fc.assert(fc.property(fc.noShrink(programs), same), { seed: 612, numRuns: 200 });
});
