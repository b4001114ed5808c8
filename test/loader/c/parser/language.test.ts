// Each expected value is what gcc 12's build gives, with -std=gnu11 -funsigned-char -fwrapv.
import { describe, expect, it } from "vitest";
import { runC } from "../../../support/c.ts";

/** A name, declarations at file scope, the body of a function, and what that returns. */
const CASES: [string, string, string, number][] = [
  [
    "elided braces",
    "struct p { int a[2], b; } t[] = { 1, 2, 3, 4, { 5 } };",
    "return sizeof t * 1000 + t[0].b * 100 + t[1].a[0] * 10 + t[1].a[1];",
    24345,
  ],
  [
    "elements that follow a designator",
    "struct { int a; struct { int b, c; }; int d; } s = { .b = 1, 2, 3, a: 4 };",
    "return s.a * 1000 + s.b * 100 + s.c * 10 + s.d;",
    4123,
  ],
  [
    "braces that override a range",
    "struct { int a, b; } t[] = { [0 ... 3] = { 1, 2 }, [1] = { 5 }, [2].b = 7 };",
    "return t[1].a * 1000 + t[1].b * 100 + t[2].a * 10 + t[2].b;",
    5017,
  ],
  [
    "a range that overrides an element",
    "int t[3][2] = { [0] = { 1, 2 }, [0 ... 2] = { 3 } };",
    "return t[0][0] * 10 + t[0][1];",
    30,
  ],
  [
    "a union's last initial value",
    "union { long l; char c; } u = { .l = -1, .c = 2 };",
    "return u.l;",
    2,
  ],
  [
    "a static flexible array",
    "struct { int n; struct { int a, b; } e[]; } f = { 2, { { 1 }, { 3 } } };",
    "return f.e[1].a * 10 + f.e[1].b + sizeof f * 100;",
    430,
  ],
  [
    "strings as initial values",
    'char exact[2] = "ab", rows[][3] = { "c", { "de" } }, loose[] = { "xyz" };',
    "return exact[1] + rows[1][1] + rows[0][2] + sizeof loose * 1000;",
    4199,
  ],
  [
    "compound literals",
    "struct p { int x, y; } *far = &(struct p){ 1, 2 }, copy = (struct p){ .y = 3 };",
    "int n = 4, *a = (int[]){ n, n + 1 }; return far->y * 100 + copy.y * 10 + a[1];",
    235,
  ],
  [
    "a narrow bit-field, which is an int",
    "struct { unsigned u:3; int s:3; } b = { 9, 7 };",
    "int less = b.u - 2 < 0, more = (b.u += 14) > -1; return less * 100 + more * 10 + b.s + b.u;",
    116,
  ],
  [
    "a wide bit-field, which wraps at its width",
    "struct { unsigned long u:40; long s:40; } b = { -1, 1L << 38 };",
    "return (b.u + 1 == 0) + (b.u << 8 >> 36) * 10 + (b.s * 2 < 0) * 1000 + (b.u == -1) * 10000;",
    11151,
  ],
  [
    "compound assignment in the wider type",
    "",
    "unsigned char c = 200; short s = -7; _Bool b = 0; c /= -1; s %= 4u; b--; return c * 100 + s * 10 + b;",
    5611,
  ],
  ["an integer to which a pointer is added", "", "long n = 2; n += (int *)16; return n;", 24],
  [
    "?: with no middle",
    "int calls; int next(void) { return ++calls; }",
    'char *none = 0; long a = next() ?: 9L; return a * 1000 + calls * 100 + *(none ?: "A");',
    1165,
  ],
  [
    "local labels in statement expressions",
    "#define FIND(t, v) ({ __label__ found; int i; for (i = 0; i < 3; i++) if (t[i] == v) goto found; i = -1; found: i; })",
    "int t[] = { 4, 5, 6 }; return FIND(t, 6) * 10 + FIND(t, 7);",
    19,
  ],
  [
    "a jump into a loop that nothing else reaches",
    "",
    "int n = 0; goto in; while (n < 20) { switch (n) { case 1: n += 10; } in: n++; } return n;",
    20,
  ],
  [
    "cases inside a loop, and a range",
    "int copies(int n) { int k = 0; switch (n % 3) { do { case 0: k++; case 2 ... 5: k++; case 1: k++; } while ((n -= 3) > 0); } return k; }",
    "return copies(7) * 10 + copies(5);",
    75,
  ],
  [
    "a switch on a constant",
    "",
    "int n = 0; switch (sizeof n) { default: n += 100; case 2: n += 10; case 4: n++; case 8: n += 2; } return n;",
    3,
  ],
  [
    "clean-ups, innermost first",
    "int order; void note(int *p) { order = order * 10 + *p; }\n#define NOTED __attribute__((cleanup(note)))",
    "{ int a NOTED = 1; for (int b NOTED = 2;;) { int c NOTED = 3; goto out; } } out: return order;",
    321,
  ],
  [
    "structs by value, and a cast to a union",
    "struct p { int a[2]; }; union u { int i; char c; }; struct p twice(struct p v) { v.a[1] *= 2; return v; }",
    "struct p x = { { 1, 2 } }; return twice(twice(x)).a[1] * 100 + x.a[1] * 10 + ((union u)0x103).c;",
    823,
  ],
  [
    "variable arguments",
    "long sum(int n, ...) { __builtin_va_list l; long s = 0; __builtin_va_start(l, n); while (n--) s += __builtin_va_arg(l, int); s += *__builtin_va_arg(l, char *); __builtin_va_end(l); return s; }",
    'return sum(2, (char)3, (short)-1, "A");',
    67,
  ],
  [
    "pointers to void, to rows and to functions",
    "int m[2][3] = { { 1, 2, 3 }, { 4, 5, 6 } }; int neg(int n) { return -n; } int (*pick(void))(int) { return neg; }",
    "int (*row)[3] = m; void *v = m; return (**pick())(1[row][2]) + *(int *)(v + 12) * 100;",
    394,
  ],
  [
    "offsetof with a variable index",
    "struct s { char c; long e[4]; };",
    "int i = 2; return __builtin_offsetof(struct s, e[i]);",
    24,
  ],
  [
    "overflow checks and bit counts",
    "",
    "unsigned char c; long n = 12; int over = __builtin_mul_overflow(n, 22, &c); return over * 1000 + c * 100 + __builtin_ctzl(n) + __builtin_clz(n);",
    1830,
  ],
  [
    "scopes, block-scope extern and statics",
    "int x = 1; int count(void) { static int n; return ++n; }",
    "int x = 2; count(); { extern int x; __auto_type y = x + sizeof __func__; return y * 10 + count(); }",
    52,
  ],
];

describe("the C language", () => {
  it.each(CASES)("has %s", (_, declarations, body, expected) => {
    const machine = runC(`${declarations}
      static long run(void) { ${body} }
      static int init(void) { pr_info("%ld\\n", run()); return 0; }`);
    expect(machine.found).toEqual([]);
    expect(machine.dmesg.at(-1)).toBe(`${expected}`);
  });
});
