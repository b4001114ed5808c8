import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { blamed } from "../../../../src/loader/c/token.ts";
import { preprocessed, textOf } from "../../../support/preprocessor.ts";

const STRINGIFY = "#define S(...) #__VA_ARGS__\n#define X(...) S(__VA_ARGS__)\n";
const repeat = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n)).join("\n");

describe("macros", () => {
  it.each([
    ["#define a a b\n#define b a\na b", "a a a b"],
    ["#define f(x) x*g\n#define g(x) f(x)\nf(2)(9)", "2 * 9 * g"],
    ["#define f(x) x f\nf(1)(2)", "1 f ( 2 )"],
    ["#define id(x) x\n#define a id(a\na)", "a"],
    ["#define f(x) [x]\nf f\n(1) f", "f [ 1 ] f"],
    ["#define c(a,b,d) a##b##d\nc(1,,3) c(,,) c(<,<,=) c(x y,,z w)", "13 <<= x yz w"],
    ["#define N 4\n#define c(a) a##N a\nc(N)", "NN 4"],
    [
      "#define p(f,...) g(f,##__VA_ARGS__)\np(1) p(1,) p(1,2,3)",
      "g ( 1 ) g ( 1 , ) g ( 1 , 2 , 3 )",
    ],
    ["#define p(args...) g(0, ## args)\np() p(p())", "g ( 0 ) g ( 0 , p ( ) )"],
    ["#define E\n#define o(a,...) a __VA_OPT__(+ a##a)\no(1) o(2,E) o(3,x)", "1 2 3 + 33"],
    ["#define o(a,...) a##__VA_OPT__(b) #__VA_OPT__(a  c)\no(x) o(y,1)", 'x "" yb "y c"'],
    [`${STRINGIFY}S( a  +\n b,"\\n" '"' )`, String.raw`"a + b,\"\\n\" '\"'"`],
    [`${STRINGIFY}#define E\n#define T  t\nX(a E+T) X(-T)`, '"a +t" "-t"'],
    ["#define f(a,b) b a\nf(1,\n#ifdef U\n2\n#else\n3\n#endif\n)", "3 1"],
    ['#define L __LINE__\n\nL __FILE__\n#line 40 "x.c"\nL __FILE__', '3 "m.c" 40 "x.c"'],
    ["#define t(x) x x\nt(__COUNTER__) __COUNTER__", "0 0 1"],
    ["in\\\nt a/**/b // c\\\nd\n1e+5 0x1p-2 a+++b <::>", "int a b 1e+5 0x1p-2 a ++ + b [ ]"],
    ['#pragma pack(1)\n_Pragma("pack()")', "__kmod_pragma_pack ( 1 ) __kmod_pragma_pack ( )"],
    ['#define A 1\n#pragma push_macro("A")\n#undef A\nA\n#pragma pop_macro("A")\nA', "A 1"],
    ["KBUILD_MODNAME __GNUC__ MODULE LINUX_VERSION_CODE", '"m" 12 1 396288'],
  ])("expands %j", (source, text) => {
    expect(preprocessed(source)).toMatchObject({ text, problems: [] });
  });

  it("takes definitions from the command line", () => {
    const defines = ["A", "B=2", "F(x)=x==x", "E="];
    expect(preprocessed("A B F(3) E", { defines }).text).toBe("1 2 3 == 3");
  });

  it("knows where each token is spelt, and where its macro was used", () => {
    const { file } = preprocessed("#define f(x) \\\n\t-x\n/*\n*/ f(y)");
    const [minus, y] = file.tokens;
    expect(minus).toMatchObject({ line: 2, column: 2 });
    expect(blamed(minus!)).toMatchObject({ text: "f", line: 4, column: 4 });
    expect(y).toMatchObject({ line: 4, column: 6, expansion: undefined });
  });

  it("lists the user's object-like macros, and ignores those that are nonsense", () => {
    const { file, problems } = preprocessed("#define f(x) x\n#define A f(1)\n#define B f(\n");
    const listed = Array.from(file.objectMacros(), (each) => [each.name.text, textOf(each.tokens)]);
    expect([listed, problems]).toEqual([[["A", "1"]], []]);
  });
});

describe("conditions", () => {
  it.each([
    "-1 > 0u && -1 < 0",
    "0x7fffffffffffffff + 1 < 0 && 0xffffffffffffffff > 0",
    "1 || 1 / 0",
    "(0 ? 1u : -1) > 0",
    "-7 / 2 == -3 && -7 % 2 == -1 && -8 >> 1 == -4",
    "'\\377' == 255 && 'a' == 97 && 010 == 8",
    "defined MODULE && !defined(nothing) && !nothing",
    "__has_attribute(__packed__) && __has_builtin(__builtin_expect) && !__has_attribute(x)",
    '__has_include("m.c") && !__has_include(<linux/none.h>)',
    "LINUX_VERSION_CODE >= KERNEL_VERSION(6, 4, 0)",
  ])("finds %s true", (condition) => {
    const source = `#if ${condition}\nyes\n#elif 1 / 0\n#else\ndon't\n#endif`;
    expect(preprocessed(source)).toMatchObject({ text: "yes", problems: [] });
  });
});

describe("includes", () => {
  it("looks beside the includer, then in each directory, and takes computed names", () => {
    const files = { "d/a.h": '#pragma once\na\n#include "b.h"', "d/b.h": "b", "i/b.h": "c" };
    const source = '#include "d/a.h"\n#include "d/../d/a.h"\n#define H <b.h>\n#include H';
    expect(preprocessed(source, { files, includeDirectories: ["i"] }).text).toBe("a b c");
  });

  it("reads a guarded header again only if that makes a difference", () => {
    const files = {
      "a.h": `#ifndef A\n#define A\na /* ${"long ".repeat(20_000)} */\n#endif`,
      "b.h": "#ifndef A\n#else\nb\n#endif",
    };
    const twice = '#include "b.h"\n#include "b.h"\n#undef A\n#include "a.h"';
    const source = `${repeat(1000, () => '#include "a.h"')}\n${twice}`;
    expect(preprocessed(source, { files }).text).toBe("a b b a");
  });

  it("says what a module has in place of the C library", () => {
    const { diagnostics } = preprocessed("#include <stdio.h>");
    expect(diagnostics.list[0]?.message).toBe("stdio.h: No such file or directory");
    expect(diagnostics.list[0]?.help).toContain("pr_info()");
  });
});

describe("bad input", () => {
  it.each([
    ["#if 1\n", "1:2: unterminated #if"],
    ["#else", "1:2: #else without #if"],
    ["a /* b", "1:3: unterminated comment"],
    ['a "b', '1:3: missing terminating " character'],
    ["a @", "1:3: stray '@' in program"],
    ["#eror", "1:2: invalid preprocessing directive #eror"],
    ["#error no way", "1:2: #error no way"],
    ["#define f(a,a)", '1:13: duplicate macro parameter "a"'],
    ["#define f(a) #b", "1:14: '#' is not followed by a macro parameter"],
    ["#define f(a,b)\nf(1)", '2:1: macro "f" requires 2 arguments, but only 1 given'],
    ["#define f(a)\nf(1", '2:1: unterminated argument list invoking macro "f"'],
    ["#define f(a) a##+\nf(x)", '2:1: pasting "x" and "+" does not give'],
    ["#define A 1\n#define A 2", '2:9: "A" redefined'],
    ["#if F(1)\n#endif", '1:6: missing binary operator before token "("'],
    ["__DATE__", '1:1: macro "__DATE__" might prevent reproducible builds'],
    ['#include "m.c"', "exceeds maximum of 200"],
  ])("reports %j", (source, problem) => {
    expect(preprocessed(source).problems).toEqual([expect.stringContaining(problem)]);
  });

  it.each([
    [
      "doubling macros",
      `${repeat(60, (n) => `#define m${n} m${n + 1} m${n + 1}`)}\n#define m60\nm0`,
    ],
    ["doubling strings", `${STRINGIFY}${"X(".repeat(60)}"a"${")".repeat(60)}`],
    ["a chain of macros", `${repeat(5000, (n) => `#define m${n} m${n + 1}`)}\nm0`],
    ["a relay of macros", `#define a() b\n#define b() a\na${"()".repeat(5000)}`],
    ["nested calls", `#define f(x) x\n${"f(".repeat(20000)}${")".repeat(20000)}`],
    ["a nested condition", `#if ${"(".repeat(20000)}\n#endif`],
    ["doubling includes", '#if __INCLUDE_LEVEL__ < 60\n#include "m.c"\n#include "m.c"\n#endif'],
  ])("refuses %s at a limit", (_, source) => {
    expect(preprocessed(source).problems).toEqual([expect.stringContaining("kmod's limit of")]);
  });

  it("ends on any text with tokens or an error", () => {
    const pieces =
      String.raw`#define|#define f(|#define a|#undef|#if|#ifdef|#elif|#else|#endif|#line
|#include|#pragma|_Pragma|defined|__has_include|__VA_ARGS__|__VA_OPT__|__LINE__|f|f(|a|b|(|)|)|,|...
|#|##|1|0x|'|"|"s"|'c'|\|/*|*/|//|<|>|?|:|-|/|<<|é`.split(/\n?\|/);
    const line = fc.array(fc.constantFrom(...pieces), { maxLength: 9 }).map((all) => all.join(" "));
    const ends = fc.property(fc.array(line, { maxLength: 6 }), (lines) => {
      const { file, diagnostics } = preprocessed(
        `#define b(a,...) a##__VA_ARGS__ #a\n${lines.join("\n")}`,
      );
      return file ? file.tokens.at(-1)?.kind === "end" : diagnostics.errors > 0;
    });
    fc.assert(ends, { seed: 15, numRuns: 3000 });
  });
});

describe("source as people save it", () => {
  it("reads CRLF and a byte-order mark as it does plain text", () => {
    const source = "#define A \\\n\t1\n#if A\nA // one\n#endif";
    const saved = preprocessed(`\ufeff${source.replaceAll("\n", "\r\n")}`);
    expect(saved.file.tokens).toEqual(preprocessed(source).file.tokens);
  });
});
