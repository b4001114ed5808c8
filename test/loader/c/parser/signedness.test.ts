// Which of these Linux refuses was found by building them with gcc -O2 and its own headers.
import { expect, it } from "vitest";
import { compile } from "../../../../src/loader/compile.ts";
import { cSources } from "../../../support/c.ts";

function verdictOn(code: string, c = {}) {
  try {
    const { warnings } = compile({ ...cSources(`struct box { int n; };\n${code}`), c });
    return warnings.some(({ message }) => /signedness/.test(message)) ? "warning" : "silent";
  } catch (error) {
    return error.message;
  }
}

it.each([
  ["long f(int n, size_t c) { return min(n, c); }", "min(n, c)"],
  ["long f(size_t c) { return max(-1, c); }", "max(-1, c)"],
  ["long f(void) { int a = -1; unsigned b = 2; return min(a, b); }", "min(a, b)"],
  ["long f(struct box *b, size_t c) { return min(c, b->n); }", "min(c, b->n)"],
  ["static int n; void g(int v) { n = v; } long f(size_t c) { return min(c, n); }", "min(c, n)"],
  ["long f(int n, size_t c) { return clamp(n, 0, c); }", "clamp(n, 0, c)"],
  ["long f(int n, size_t c) { return min3(c, 4, n); }", "min3(c, 4, n)"],
  ["long f(short n, unsigned c) { return min(n, c); }", "min(n, c)"],
])("refuses %s, as Linux does", (code, macro) => {
  expect(verdictOn(code)).toBe(`${macro} signedness error`);
});

it.each([
  "long f(size_t c) { return min(c, 16); }",
  "long f(u16 n, int c) { return min(n, c); }",
  "long f(int n, size_t c) { return min(n & 7, c); }",
  "long f(u8 n, size_t c) { return min((int)n, c); }",
  "long f(int n, size_t c) { return min_t(size_t, n, c) + umin(n, c); }",
  "long f(char *a, char *b) { return *min(a, b); }",
  "static long __maybe_unused g(int n, size_t c) { return min(n, c); }",
])("takes %s, as Linux does", (code) => {
  expect(verdictOn(code)).toBe("silent");
});

// Linux takes all but the last.
it.each([
  "long f(int n, size_t c) { if (n < 0) return 0; return min(n, c); }",
  "long f(size_t c) { int n = 5; return min(n, c); }",
  "static int n = 5; long f(size_t c) { return min(n, c); }",
  "static long g(int n, size_t c) { return min(n, c); } long f(size_t c) { return g(3, c); }",
  "long f(struct box *b, size_t c) { b->n = 3; return min(c, b->n); }",
  "long f(size_t c) { struct box s = { 3 }, *b = &s; return min(c, b->n); }",
  "long f(int n, size_t c) { return IS_ENABLED(CONFIG_NO_SUCH) ? min(n, c) : 0; }",
  "long f(int n, size_t c) { if (IS_ENABLED(CONFIG_NO_SUCH)) return min(n, c); return 0; }",
  "long f(int n, size_t c) { if (!IS_ENABLED(CONFIG_NO_SUCH)) return 0; return min(n, c); }",
  "long f(loff_t *pos, size_t c) { return min(c, 16 - *pos); }",
])("does not refuse %s, which is up to gcc's optimiser", (code) => {
  expect(["warning", "silent"]).toContain(verdictOn(code));
  if (!code.includes("IS_ENABLED")) expect(verdictOn(code)).toBe("warning");
});

it("takes a mixture for a release that did", () => {
  const code = "long f(int n, size_t c) { return min(n, c); }";
  expect(verdictOn(code, { linux: "5.15" })).toBe("silent");
});
