import { expect, it } from "vitest";
import { compiled, plainly } from "./both-ways.ts";

const CORPUS = {
  "order of evaluation": `let n = 1; const o = { get a() { log("a"); return o; }, f(...x) { return log(x); }, v: 1 };
    const bump = () => n++; log(n + bump() + n, n += bump(), n, [n, bump(), n]);
    o.a.a[log("f")](bump(), n, ...[bump()], n); o.a[log("v")] += log(2); o.a.v++; log(o.v--, --o.v);
    let f = () => 1; log(f(f = () => 2), f()); let p = { x: 1 }; const q = p; p.x = (p = { x: 5 }, 9); log(p, q);`,
  "logical assignment": `let a = null, b = 0; const o = { x: 1, y: undefined }; (() => [a, b])();
    log(a ??= 3, a ??= log(4), b ||= 5, b &&= 6, o.x ||= log(7), o.y ??= 8, o, 2 ** 3 ** 2, (-2) ** 2, - -b, + +a);`,
  "updates of every type": `let s = "5", big = 1n; const o = { s: "7", big: 2n }; const f = () => [s++, ++big, o.s--, o.big++];
    log(f(), s, big, o, 0x10n, 1_000, 1e400 > 0, 0b11, 1.5.toFixed(1), (1).toString());`,
  "optional chains": `const o = { n: null, v: 4, m() { return this.v; }, self() { return this; }, list: [() => 1] };
    log(o.n?.a.b.c(log("no")), o?.m(), o.self?.().self().m?.(), o.none?.(log("no")), o.list?.[0]?.(), o.n?.[log("no")]);
    log(o?.self()!.v, (o?.self()).v, delete o.n?.x, delete o?.v, o.v, o.n?.a ?? "d"); const g = null; log(g?.(), g?.().x);`,
  destructuring: `const { a, b: { c = log(3) } = {}, [log("k")]: k, ...rest } = { a: 1, k: 2, y: 5 }; log(a, c, k, rest);
    let x = 1, y = 2; const swap = () => ([x, y] = [y, x]); log(swap(), x, y);
    const o = { list: [1, 2, 3] }; [o.list[0], o.list[2]] = [o.list[2], o.list[0]]; ({ p: o.p = 4, x, ...o.r } = { x: 9, z: 1 });
    const [, second, , ...tail] = "abcde"; const [only, ,] = [1]; log(o, x, second, tail, only, [1, , 2, ,].length);`,
  parameters: `function f(a, b = a + 1, { c, d = () => a } = { c: log(0) }, ...[e, g]) { a = 10; return [b, c, d(), e, g, arguments.length]; }
    log(f(1), f(1, 2, { c: 3 }, 4, 5), f.length, ((a, b) => 0).length, ((...a) => 0).length);
    const z = 1; function shadow(p = z) { const z = 2; return [p, z]; } log(shadow());
    function typed(this: unknown, a?: number) { return a; } log(typed(2), typed.length);`,
  hoisting: `log(early(), typeof later, v); var v = 1; function early() { return inner(); function inner() { return 2; } }
    var later = function self(n) { return n ? self(n - 1) + 1 : 0; }; log(later(3));
    { function early() { return 3; } log(early()); } log(early());
    function both(p) { var q; function q() {} function p() {} return [typeof p, typeof q]; } log(both(1));
    switch (1) { case 0: function f() { return w; } case 1: let w = 5; log(f()); }
    function changed() { return 1; } const kept = changed; changed = () => 2; log([0].map(kept), changed());`,
  "names of functions": `const a = () => {}, b = function () {}, o = { c() {}, delete() {}, "d-e": () => {} }; let f; f = () => {};
    class K { m() {} static s() {} g = () => {}; } const L = class {}; const { h = () => {} } = {};
    log([a, b, o.c, o.delete, o["d-e"], f, K, K.s, new K().m, new K().g, L, h, () => {}].map((x) => x.name));`,
  "this and arguments": `const o = { v: 1, m() { return (() => () => [this.v, arguments[0]])()(); }, n() { return function () { return this; }(); } };
    log(o.m(7), o.n(), o.m.call({ v: 2 }, 8), o.m.apply({ v: 3 }, [9]), o.m.bind({ v: 4 }, 5)(), Math.max.apply(null, [1, 2]));
    function Old(x) { this.x = x; } Old.prototype.get = function () { return this.x; }; log(new Old(3).get(), new Old(1) instanceof Old);
    log([1, 2].map(function (x) { return x + this.v; }, o), { call(x) { return x; } }.call(6));`,
  classes: `class A { static made = 0; static #hidden = 3; #p = log(1); q = this.#twice(); r;
      constructor(public a, private b = 2) { A.made++; log(new.target.name); }
      #twice() { return this.#p * 2; } get p() { return this.#p; } set p(v) { this.#p = v; }
      m(x) { return x + this.#p++; } static is(o) { return #p in o && A.#hidden; } [log("computed")]() { return 5; } static { log(this.made); } }
    class B extends A { z = () => super.m(1); constructor() { const go = () => super(4); go(); log(this.a); }
      m(x) { return [0].map(() => super.m(x))[0] * 2; } get p() { return super.p + 100; } set p(v) { super.p = v; } static is(o) { return super.is(o); } }
    const b = new B(); b.p = 7; log(b.m(1), b.z(), b.p, b.q, b.b, B.is(b), A.is({}), b.computed(), A.made, Object.keys(b).sort(), Object.keys(A.prototype));
    abstract class S { abstract f(): void; declare d: number; g(): void; g() {} } log(Object.getOwnPropertyNames(S.prototype));
    class E extends Error { constructor(readonly code) { super("e"); } } try { throw new E(2); } catch (e) { log(e.code, e.message, e instanceof E); }`,
  "corners of classes and objects": `class A { static get name() { return "own"; } set x(v) { log("A", v); } }
    class B extends A { set x(v) { log("B", v); } m() { [super.x] = [1]; } } new B().m(); let f; f ??= () => {};
    const __proto__ = { a: 1 }; log(A.name, f.name, Object.keys({ __proto__ }), Object.keys({ __proto__() {} }));`,
  "a class made twice": `const make = (Base) => class Own extends Base { who() { return "x" + super.who(); } same() { return Own; } };
    const One = make(class { who() { return 1; } }), Two = make(class { who() { return 2; } });
    log(new One().who(), new Two().who(), new One().same() === One);`,
  "object literals": `const base = { hi() { return "hi " + this.n; } }, n = 1;
    const o = { __proto__: base, n, hi() { return super.hi() + "!"; }, get g() { return (() => this.n)(); }, set g(v) { this.n = v; }, ...{ s: 1 }, 5: 2, [n + 1]: 3 };
    o.g = 4; log(o.hi(), o.g, Object.keys(o), "n" in o, delete o.s, o);`,
  "loops and labels": `const made = []; for (let i = 0; i < 3; i++) made.push(() => i++); log(made.map((f) => f() + f()));
    outer: for (const a of [1, 2, 3]) { inner: for (var k in { x: 1, y: 2 }) { switch (a) { case 1: continue; case 2: continue outer; } log(a, k); break inner; } log("end", a); }
    let n = 0; a: b: do { if (++n < 3) continue a; log(n); } while (n < 4); block: { if (n) break block; log("no"); }
    const o = {}; for (o.k of "ab") log(o.k); for (let [x, y] of [[1, 2]]) log((() => (x += y))()); for (n = ("k" in o) ? 1 : 0; ; ) break; while (n--); log(n);`,
  "loops over locals alone": `function f(n, z) { let sum = -0, big = 0n, text = "", h = -1, k = 0;
      outer: for (let i = 0; i < n; i++) { for (let j = 0; j < 5; j++) { if (j === i) continue outer; if (j === 1) continue; if (i > 6) break outer; sum += j / 2; h = (h * 31) >>> 0; } }
      while (n-- > 0) { big += 3n; text += n; z = z | 0; let own = n; own++; } do { if (++k < 3) continue; k |= 8; } while (k < 5);
      for (;;) { try { throw k; } catch (e) { e++; if (k++ > 12) return [sum, big, text, h, k, n, z]; } } }
    log(f(9, 1.5), f(0, "s")); let zero = -0; (() => { let z = zero; for (let i = 0; i < 0; i++) z |= 1; log(Object.is(z, -0)); })();`,
  switch: `for (const v of [0, 1, "1", 2, NaN, null]) switch (v) { case log(0): log("zero"); default: log("other"); case 1: log("one"); break; case NaN: case null: log("null"); }
    const one = 1, text = "1"; log(one == text, one != text, one === text, null == undefined, NaN === NaN, 0 === -0);`,
  "try and finally": `function f(n) { for (;;) { try { try { if (n === 1) throw new Error("x"); if (n === 2) return log("r"); if (n === 3) break; throw { n }; }
      catch ({ message, n = 0 }) { log(message, n); return "caught"; } finally { log("inner"); if (n === 4) return "override"; } } finally { log("outer"); } } return "broke"; }
    log([1, 2, 3, 4].map(f)); try { JSON.parse("{"); } catch { log("bare"); } try { nowhere; } catch (e) { log(e.name, typeof nowhere); }
    try { 1n + Symbol(); } catch (e) { log(e.name); } try { tooSoon; } catch (e) { log(e.name); } let tooSoon;`,
  generators: `function* count(n) { try { for (let i = 0; i < n; i++) log(yield i); return "done"; } finally { log("closed"); } }
    function* both() { log(yield* count(1)); yield* [7, 8]; } log([...both()]); for (const i of count(5)) if (i) break;
    const g = count(3); log(g.next(), g.next("in"), g.return(4), g.next()); const h = count(1); h.next(); try { h.throw(5); } catch (e) { log(e); }
    class Bag { items = [1, 2]; *[Symbol.iterator]() { for (const x of this.items) yield (() => x * this.items.length)(); } } const [a, b] = new Bag(); log(a, b, Array.from({ *g() { yield 1; } }.g()));`,
  using: `const open = (name, fails) => ({ [Symbol.dispose]() { log("close", name); if (fails) throw new Error(name); } });
    function f() { using a = open("a"), none = null; { using b = open("b"); log(peek()); } for (using c of [open("c"), open("d")]) log("turn"); return log("return"); function peek() { return a !== null; } }
    f(); try { using e = open("e"); using g = open("g", true); } catch (error) { log(error.message); }`,
  "enums and namespaces": `enum E { A, B = 5, C, D = B | C, S = "s" } enum E { Z = 9 } const enum F { X = 1 << 2, Y } log(E, E[5], F.Y);
    namespace N { export let count = 0; const step = 2; export function bump() { return (count += step); } export namespace Inner.Most { export const v = 1; } export interface T {} }
    namespace N { export class K {} } namespace Types { export type T = 1; } declare const ambient: number; N.bump(); N.count++; log(N.bump(), N.Inner.Most.v, N.step, N.K.name);`,
  "templates and literals": `const tag = (s, ...v) => [s, s.raw, v], o = { t(s) { return this === o; } }; const id = (s) => s, again = () => id\`x\`;
    log(tag\`a\${1}\\n\${log(2)}\\u{41}$\`, o.t\`\`, again() === again(), \`\\\`\${\`\${1}\`}$\\{\`, /[/]\\/(?<x>a)/giu.exec("//A").groups.x, "\\u2028'\\0", String.raw\`\\n\`);`,
  "names like the compiler's": `const $1 = 1, $running = 2, $ = 3; function $run($at, $exit = 4) { let $error = $at; return () => $error++ + $exit; }
    $next0: for (const $item of [1]) { log($1, $running, $, $run(1)(), $item, $run.name, { $1 }); continue $next0; }
    { const Math = { floor: () => "own" }, undefined = 1, Date = 2; log(Math.floor(1.5), undefined, Date); } const { abs } = Math; log(abs(-1), Math.PI > 3);`,
  "type syntax": `interface I { a: number } type T = I | null; function over(a: string): string; function over(a: any) { return a; }
    let n = <number>(1 as unknown)!; (n as any)++; (n satisfies number) += 2; const id = <V,>(v: V): V => v; log(id<number>(n), (id<string>)("s"), over("o"), new Map<string, T>().size);`,
};

it.each(Object.entries(CORPUS))(
  "gives the same results compiled and uncompiled: %s",
  (_, program) => {
    const expected = plainly(program);
    expect(expected).not.toEqual([]);
    expect(compiled(program)).toEqual(expected);
  },
);
