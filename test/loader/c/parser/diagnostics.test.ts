import { describe, expect, it } from "vitest";
import { MAX_NESTING } from "../../../../src/loader/limits.ts";
import { parsed } from "../../../support/parser.ts";

const PRELUDE = `struct s { int count; unsigned bit:1; } s, *sp; struct open; int n, *p, a[2]; \
const int fixed = 1; int one(int); int must(void) __attribute__((warn_unused_result)); \
int say(const char *, ...) __attribute__((format(printf, 1, 2))); \
int scan(const char *, ...) __attribute__((format(scanf, 1, 2))); \
void never(void) __attribute__((error("no"))); void die(void) __attribute__((noreturn));`;

const inFunction = (body: string) => `void f(void) { ${body} }`;

/** gcc 12 refuses each under Linux's flags, and all but the last in these words. */
const ERRORS = [
  ["int x = n;", "initializer element is not constant"],
  ["int x = 1 / 0;", "initializer element is not constant"],
  ["int x = 1; int x = 2;", "redefinition of 'x'"],
  ["long n;", "conflicting types for 'n'; have 'long int'"],
  ["static int n;", "static declaration of 'n' follows non-static declaration"],
  ["typedef int n;", "'n' redeclared as different kind of symbol"],
  ["struct s { int x; };", "redefinition of 'struct s'"],
  ["union s *u;", "'s' defined as wrong kind of tag"],
  ["enum { X, X };", "redeclaration of enumerator 'X'"],
  ["static x;", "type defaults to 'int' in declaration of 'x'"],
  ["u99 x;", "unknown type name 'u99'"],
  ["open *x;", "unknown type name 'open'; use 'struct' keyword to refer to the type"],
  ["int g() { return 0; }", "function declaration isn't a prototype"],
  ["int (*g)();", "function declaration isn't a prototype"],
  ["struct open x;", "storage size of 'x' isn't known"],
  ["struct t { struct open x; };", "field 'x' has incomplete type"],
  ["struct t { int x, x; };", "duplicate member 'x'"],
  ["struct t { int x[], y; };", "flexible array member not at end of struct"],
  ["struct t { char x:9; };", "width of 'x' exceeds its type"],
  ["struct t { int:-1; };", "negative width in bit-field '<anonymous>'"],
  ["int x[-1];", "size of array 'x' is negative"],
  ["int x[2] = { [2] = 1 };", "array index in initializer exceeds array bounds"],
  ["struct s x = { .cuont = 1 };", "'struct s' has no member named 'cuont'"],
  ["struct s x = 1;", "invalid initializer"],
  [
    "long (*g)(int) = one;",
    "initialization of 'long int (*)(int)' from incompatible pointer type 'int (*)(int)'",
  ],
  ['_Static_assert(0, "why");', 'static assertion failed: "why"'],
  ["int char x;", "two or more data types in declaration specifiers"],
  ["int x = 09;", 'invalid digit "9" in octal constant'],
  ["int x = 1q;", 'invalid suffix "q" on integer constant'],
  ["int g(void) { return; }", "'return' with no value, in function returning non-void"],
  ["int g(int x) { int x; return 0; }", "'x' redeclared as different kind of symbol"],
  ...[
    ["what();", "implicit declaration of function 'what'"],
    ["what++; what++;", "'what' undeclared (first use in this function)"],
    ["one();", "too few arguments to function 'one'"],
    ["one(1, 2);", "too many arguments to function 'one'"],
    ["one(s);", "incompatible type for argument 1 of 'one'"],
    ["say(p);", "passing argument 1 of 'say' from incompatible pointer type"],
    ["n();", "called object 'n' is not a function or function pointer"],
    ["p = sp;", "assignment to 'int *' from incompatible pointer type 'struct s *'"],
    ["fixed = 2;", "assignment of read-only variable 'fixed'"],
    ["((const struct s *)sp)->count++;", "increment of member 'count' in read-only object"],
    ["a = p;", "assignment to expression with array type"],
    ["(int)n = 1;", "lvalue required as left operand of assignment"],
    ["(1 ? n : n) = 1;", "lvalue required as left operand of assignment"],
    ["p = &1;", "lvalue required as unary '&' operand"],
    ["&s.bit;", "cannot take address of bit-field 'bit'"],
    ["register int r; p = &r;", "address of register variable 'r' requested"],
    ["*n;", "invalid type argument of unary '*' (have 'int')"],
    ["s->count;", "invalid type argument of '->' (have 'struct s')"],
    ["sp.count;", "'sp' is a pointer; did you mean to use '->'?"],
    ["n.count;", "request for member 'count' in something not a structure or union"],
    ["one[1];", "subscripted value is neither array nor pointer nor vector"],
    ["int struct s x;", "two or more data types in declaration specifiers"],
    ["n[1];", "subscripted value is neither array nor pointer nor vector"],
    ["p + p;", "invalid operands to binary + (have 'int *' and 'int *')"],
    ["if (s) {}", "used struct type value where scalar is required"],
    ["n = f();", "void value not ignored as it ought to be"],
    [
      "n = sizeof(struct open);",
      "invalid application of 'sizeof' to incomplete type 'struct open'",
    ],
    ["return 1;", "'return' with a value, in function returning void"],
    ["break;", "break statement not within loop or switch"],
    ["goto out;", "label 'out' used but not defined"],
    ["x: x: ;", "duplicate label 'x'"],
    ["switch (n) { case 1 ... 3: case 2: ; }", "duplicate case value"],
    ["switch (n) { case n: ; }", "case label does not reduce to an integer constant"],
    ["n = 1 n = 2;", "expected ';' before 'n'"],
    ["n = (1;", "expected ')' before ';' token"],
    ["else n = 1;", "'else' without a previous 'if'"],
    ["if (n) never();", "call to 'never' declared with attribute error: no"],
    ["n = n * 0.5;", "floating point cannot be used in the kernel"],
  ].map(([body, message]) => [inFunction(body), message]),
];

const LIMITS = [
  ['asm volatile("nop");', "inline assembly"],
  ["char buffer[n];", "variable-length arrays"],
  ["__int128 x;", "'__int128'"],
  ["void inner(void) {}", "nested functions"],
  ["x: p = &&x;", "the address of a label"],
  ["goto *p;", "computed goto"],
  ["int x[2] = { [0 ... 1] = n++ };", "a value with effects for a range of elements"],
];

const WARNINGS = [
  ["p = n;", "assignment to 'int *' from 'int' makes pointer from integer without a cast"],
  ["one(p);", "passing argument 1 of 'one' makes integer from pointer without a cast"],
  ["p = &fixed;", "assignment discards 'const' qualifier from pointer target type"],
  ["n = p == sp;", "comparison of distinct pointer types lacks a cast"],
  ["int x[1] = { 1, 2 };", "excess elements in array initializer"],
  ["must();", "ignoring return value of 'must' declared with attribute 'warn_unused_result'"],
  [
    'say("%d", 1l);',
    "format '%d' expects argument of type 'int', but argument 2 has type 'long int'",
  ],
  ['say("%s");', "format '%s' expects a matching 'char *' argument"],
  ['say("%d", 1, 2);', "too many arguments for format"],
  ['say("%y", 1);', "unknown conversion type character 'y' in format"],
  [
    'scan("%hd", p);',
    "format '%hd' expects argument of type 'short int *', but argument 2 has type 'int *'",
  ],
];

const ACCEPTED = [
  "int g(void); int g() { return 0; }",
  'int x[]; int x[3]; extern int x[]; _Static_assert(sizeof x == 12, "");',
  "static struct later x; struct later { int a; };",
  "typedef int t; typedef int t; int g(int t) { return t; } void h(void) { long t; t = 1; }",
  'int x = fixed + 1, *y = &a[1] + 1; long z = (long)&n + 4; char c = "abc"[1];',
  "unsigned *x = &n; void *y = one; int (*z)(int) = (void *)0;",
  "int g(void) { for (;;) if (n) return 1; }",
  "int g(void) { switch (n) { case 1: return 1; default: die(); } }",
  "int g(void) { do { return 1; } while (0); }",
  "__extension__ static __inline__ int __attribute__((cold)) * __attribute__((unused)) g(int x __attribute__((unused)), int y[static const 2]) { return y; }",
  'extern int x asm("y"); int (__attribute__((unused)) *g(void))[2];',
  inFunction('say("%pK %*pb %zu %llx %.*s %hhx %c%%", p, 3, p, sizeof n, 1ll, 2, "ab", n, 65);'),
  inFunction('scan("%d %*d %3[^]x] %lu", p, (char *)p, (long *)p);'),
  inFunction('asm volatile("" : "+r"(n) :: "memory");'),
  inFunction("switch (n) { case 1: __attribute__((fallthrough)); case 2: int x; default: }"),
  inFunction("if (0) never(); if (n && 0) never(); n = 1 ? 2 : (never(), 3); return; never();"),
  inFunction("switch (sizeof n) { case 1: never(); case 4: break; default: never(); }"),
  inFunction("const int size = 4; if (size > 8) never();"),
];

const problemsIn = (source: string) => parsed(`${PRELUDE}\n${source}`).problems;

describe("diagnostics", () => {
  it.each(ERRORS)("refuses %s", (source, message) => {
    expect(problemsIn(source)).toEqual([`2: error: ${message}`]);
  });

  it.each(LIMITS)("calls %s a limit of kmod's", (body, what) => {
    const { problems, help } = parsed(`${PRELUDE}\n${inFunction(body)}`);
    expect(problems).toEqual([`2: error: kmod does not support ${what}`]);
    expect(help).toContain("a limit of kmod's");
  });

  it.each(WARNINGS)("warns of %s", (body, message) => {
    expect(problemsIn(inFunction(body))).toEqual([`2: warning: ${message}`]);
  });

  it.each(ACCEPTED)("accepts %s", (source) => {
    expect(problemsIn(source)).toEqual([]);
  });

  it("warns of a missing return at the closing brace", () => {
    expect(problemsIn("int g(void) {\nif (n) return 1;\n}")).toEqual([
      "4: warning: control reaches end of non-void function",
    ]);
  });

  it("suggests a member that is spelt alike", () => {
    expect(parsed(`${PRELUDE} ${inFunction("s.cuont = 1;")}`).help).toMatch(/mean 'count'/);
  });

  it("reports each mistake once, and nothing that follows from one", () => {
    const source = `struct t { word_t w; int ok; };
      static word_t twice(word_t w) { return w * 2; }
      static int table[] = { 1, missing, 3 };
      int g(struct t *t) {
        int x = absent(1)
        for (x = 0; x < limit; x++) { t->w = x; }
        x = twice(t->w) + sizeof table
        if (t->ko) { return 1; } else { return absent(2); }
        return x +;
      }
      int h(void) { return nothing; }`;
    expect(parsed(source).problems).toEqual([
      "1: error: unknown type name 'word_t'",
      "3: error: 'missing' undeclared here (not in a function)",
      "5: error: implicit declaration of function 'absent'",
      "9: error: expected expression before ';' token",
      "11: error: 'nothing' undeclared (first use in this function)",
    ]);
  });

  it("compares types that double at each typedef, and limits their depth", () => {
    const chain = (name: string, length: number) =>
      Array.from(
        { length },
        (_, i) => `typedef void (*${name}${i + 1})(${name}${i}, ${name}${i});`,
      ).join("");
    const twins = `typedef int a0, b0; ${chain("a", 60)} ${chain("b", 60)} a60 x; b60 x;`;
    expect(problemsIn(twins)).toEqual([]);
    expect(problemsIn(`typedef int a0; ${chain("a", 5000)}`)).toEqual([
      `2: error: a type is nested more than ${MAX_NESTING} levels deep`,
    ]);
  });

  it("puts a missing semicolon at the end of its line, and goes on", () => {
    expect(problemsIn(inFunction("n = 1\n\nn = what;"))).toEqual([
      "2: error: expected ';' before 'n'",
      "4: error: 'what' undeclared (first use in this function)",
    ]);
  });

  it.each([
    ["parentheses", (n) => `int x = ${"(".repeat(n)}1${")".repeat(n)};`],
    ["operators", (n) => inFunction(`n = n${" + n".repeat(n)};`)],
    ["members", (n) => `struct l { struct l *l; } *l; ${inFunction(`l${"->l".repeat(n)};`)}`],
    ["blocks", (n) => inFunction("{".repeat(n) + "}".repeat(n))],
    ["else if", (n) => inFunction(`${"if (n) ; else ".repeat(n)};`)],
    ["braces", (n) => `int x = ${"{".repeat(n)}1${"}".repeat(n)};`],
    ["stars", (n) => `int ${"*".repeat(n)}x;`],
    ["structs", (n) => `${"struct {".repeat(n)}${"} x;".repeat(n)}`],
  ])("limits the nesting of %s", (_, nested) => {
    expect(problemsIn(nested(MAX_NESTING - 20))).toEqual([]);
    expect(problemsIn(nested(20_000))).toEqual([
      `2: error: the code is nested more than ${MAX_NESTING} levels deep`,
    ]);
  });
});
