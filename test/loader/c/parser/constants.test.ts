// Every value here is what gcc 12 gives for x86-64, with -std=gnu11 -funsigned-char -fshort-wchar.
import { describe, expect, it } from "vitest";
import { parsed } from "../../../support/parser.ts";

const PRELUDE = `
#define SAME(a, b) __builtin_types_compatible_p(typeof(a), b)
#define OFFSET __builtin_offsetof
#define PACKED __attribute__((packed))
#define IS_CONSTANT(x) (sizeof(int) == sizeof(*(8 ? ((void *)((long)(x) * 0l)) : (int *)8)))
struct bits { unsigned a:3, b:32; long c:5; unsigned long d:40, e:64; } bits;
struct nest { char c; struct { int x; union { short h[4]; long l; }; }; struct { char m[3]; } in[5]; };
int n, table[7], *p; const int *cp; const char cc; int f(int);
`;

const EXPRESSIONS: [string, number | bigint][] = [
  ["1 + 2 * 3 - 8 / 3 % 2", 7],
  ["-7 / 2 * 10 + -7 % 2", -31],
  ["-1 < 1u", 0],
  ["-1L < 1u", 1],
  ["-1LL < 1ul", 0],
  ["0xffffffff + 1", 0],
  ["4294967295 + 1", 4294967296],
  ["~0ull >> 1", 9223372036854775807n],
  ["1 << 31 >> 31", -1],
  ["017 + 0b101 + 0xfL", 35],
  ["(char)-1 + (signed char)255 + (_Bool)256", 255],
  ["'\\377' + '\\x41' + '\\n' + '\\e' + '\\0'", 357],
  ["'ab'", 24930],
  ['sizeof("a\\0b" "é\\u00e9") * 100 + sizeof(L"ab")', 806],
  ["!!5 + !0 + (3 && 0) + (0 || 2)", 3],
  ["0 && n", 0],
  ["1 ? 2 : n", 2],
  ["0 ?: 5", 5],
  ["(int)(0.5 * 250) + (1.5 > 1) + (int)-2.7", 124],
  ["sizeof(void) + sizeof(f) + sizeof table + sizeof(0, table)", 38],
  ["sizeof(int (*[3])[5]) + sizeof(int (*)(void)) + sizeof((char[]){1, 2, 3})", 35],
  ["(unsigned long)&((struct nest *)0)->in[2].m[1]", 31],
  ["OFFSET(struct nest, h[3]) * 100 + OFFSET(struct nest, in[1].m)", 2227],
  ["(int *)24 - (int *)8", 4],
  ["IS_CONSTANT(3 + 4) * 2 + IS_CONSTANT(n)", 2],
  ["__builtin_constant_p(3) * 2 + __builtin_constant_p(n)", 2],
  ["__builtin_choose_expr(0, n, 4) + __builtin_expect(3, 0)", 7],
  ["__builtin_clz(1) + __builtin_clzl(1) + __builtin_ctzll(1ull << 40)", 134],
  ["__builtin_popcount(-1) + __builtin_ffs(8) + __builtin_ffsl(0) + __builtin_parity(7)", 37],
  ["__builtin_bswap16(0x1234) + __builtin_bswap64(1ull << 56)", 0x3413],
  ['__builtin_strlen("abc\\0d")', 3],
  ["__builtin_classify_type(p) * 100 + __builtin_classify_type(bits)", 512],
  ["_Generic(cc, char: 1, const char: 2) + _Generic(table, int *: 10, default: 20)", 11],
  ["_Generic(1l, long long: 1, long: 2) + _Generic('a', char: 10, int: 20)", 22],
  ["SAME(bits.a + 0, int) + SAME(bits.b + 0, unsigned) + SAME(bits.c + 0, int)", 3],
  ["SAME(bits.d + 0ul, unsigned long) + SAME(bits.e + 0, unsigned long) + sizeof(bits.d + 0)", 10],
  ["SAME(1ul + 1ll, unsigned long long) + SAME(1u + 1l, long) + SAME((char)1 << 1l, int)", 3],
  [
    "SAME(n ? p : cp, const int *) + SAME(n ? p : (void *)0, int *) + SAME(n ? cp : (void *)p, const void *)",
    3,
  ],
  ["SAME(&table, int (*)[7]) + SAME(*f, int (int)) + SAME(p - p, long) + SAME(&cc, char *)", 3],
  ["SAME(2147483648, long) + SAME(0x80000000, unsigned) + SAME(1lu, unsigned long)", 3],
  ["sizeof(__builtin_va_list)", 24],
];

/** A type, then its size and alignment, and the offset of its member `z` if it has one. */
const LAYOUTS: [string, ...number[]][] = [
  ["struct { char a; long b; short z; }", 24, 8, 16],
  ["struct {}", 0, 1],
  ["union { char a[9]; int z; }", 12, 4, 0],
  ["struct { int a; char b; long z[]; }", 8, 8, 8],
  ["struct { char a; int none[0]; char z; }", 8, 4, 4],
  ["struct PACKED { char a; long b; short z; }", 11, 1, 9],
  ["struct { char a; int z PACKED; short c; }", 8, 2, 1],
  ["struct { char a; char z __attribute__((aligned(32))); }", 64, 32, 32],
  ["struct { char a; int z; } __attribute__((packed, aligned(4)))", 8, 4, 1],
  ["struct { char a; _Alignas(long) char z; }", 16, 8, 8],
  ["struct { char a; } __attribute__((aligned))", 16, 16],
  ["struct { int a:3, b:30; char z; }", 12, 4, 8],
  ["struct { char a; int b:8; char z; }", 4, 4, 2],
  ["struct { char a; int :0; char z; }", 5, 1, 4],
  ["struct { char a; long :3; char z; }", 3, 1, 2],
  ["struct { char a:5, b:5; long c:50; char z; }", 16, 8, 8],
  ["struct PACKED { char a:5, b:5; int c:31; char z; }", 7, 1, 6],
  ["union { int a:3; char z; }", 4, 4, 0],
  ['_Pragma("pack(push, 2)") struct { char a; long z; }', 10, 2, 2],
  ['_Pragma("pack(1)") struct { int a:7, b:30; char z; }', 6, 1, 5],
  ['_Pragma("pack(1)") struct { char a; int :0; char z; }', 5, 1, 4],
  ['_Pragma("pack(push, 1)") _Pragma("pack(pop)") struct { char a; int z; }', 8, 4, 4],
  ["enum { A }", 4, 4],
  ["enum { A = 1ul << 32 }", 8, 8],
  ["enum PACKED { A = 255 }", 1, 1],
  ["enum { A = -1, B = 128 } PACKED", 2, 2],
];

function valuesOf(declarations: string, expressions: string[]) {
  const { unit, problems } = parsed(`${declarations}\nlong long all[] = { ${expressions} };`);
  expect(problems.filter((problem) => problem.includes("error"))).toEqual([]);
  return unit.variables
    .at(-1)
    ?.initializer?.map(({ value }) => value.kind === "constant" && value.value);
}

describe("constant expressions", () => {
  it.each(EXPRESSIONS)("folds %s", (expression, value) => {
    expect(valuesOf(PRELUDE, [`(${expression})`])).toEqual([BigInt(value)]);
  });

  it("gives an enum gcc's sign, and its enumerators the type int where they fit", () => {
    const enums = "enum u { A }; enum s { B = -1 }; enum big { C = 1, D = 1ul << 40 };";
    const asked = ["(enum u)-1 > 0", "(enum s)-1 > 0", "A - 1 > 0", "sizeof(C)", "sizeof(D)"];
    expect(valuesOf(enums, asked)).toEqual([1n, 0n, 0n, 4n, 8n]);
  });

  it("leaves a division by zero and a shift past the width for run time", () => {
    const { unit } = parsed("int f(void) { return 1 / 0; } int g(void) { return 1 << 32; }");
    for (const { body } of unit.functions) {
      expect(body?.body[0]).toMatchObject({ value: { kind: "arithmetic" } });
    }
  });
});

describe("layout", () => {
  it.each(LAYOUTS)("lays out %s", (type, ...expected) => {
    const asked = ["sizeof(x)", "_Alignof(typeof(x))", "__builtin_offsetof(typeof(x), z)"];
    expect(valuesOf(`${PRELUDE} ${type} x;`, asked.slice(0, expected.length))).toEqual(
      expected.map(BigInt),
    );
  });
});

describe("named constants", () => {
  const header = `#define _IOC(dir, nr, size) ((dir) << 30 | (size) << 16 | (nr))
    #define _IOC_TYPECHECK(t) sizeof(t)
    #define _IO(nr) _IOC(0u, nr, 0)
    #define _IOW(nr, t) _IOC(1u, nr, _IOC_TYPECHECK(t))`;

  it("lists the macros and enumerators that are integers, and passes over nonsense", () => {
    const source = `enum { A = 3 };
      #define B (A * 2)
      #define TEXT "x"
      #define OPEN (((
      #define UNKNOWN what + 1
      #define STATEMENT ({ 1; })`;
    const { unit, problems } = parsed(source);
    expect(problems).toEqual([]);
    expect(unit.constants).toEqual([
      { name: "A", value: 3n },
      { name: "B", value: 6n },
    ]);
  });

  it("knows an ioctl and the type of its argument", () => {
    const source = "struct s { int a; };\n#define RESET _IO(1)\n#define SET _IOW(2, struct s)";
    expect(parsed(source, { header }).unit.constants).toMatchObject([
      { name: "RESET", value: 1n, ioctl: { argument: undefined } },
      { name: "SET", value: 0x40040002n, ioctl: { argument: { record: { name: "struct s" } } } },
    ]);
  });
});
