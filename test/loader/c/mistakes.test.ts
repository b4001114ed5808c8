// The mistakes that only C can make. Each is on the line marked BUG.
import { expect, it } from "vitest";
import { runC } from "../../support/c.ts";
import { lineOf } from "../../support/machine.ts";

const inInit = (code, before = "") => `${before}\nstatic int init(void) {\n${code}\nreturn 0;\n}`;

const MISTAKES = [
  ["out-of-bounds", '"a"', inInit("char a[4]; int i = 4;\na[i] = 0; // BUG")],
  [
    "out-of-bounds",
    '"table"',
    inInit("int i = -1;\nreturn table[i]; // BUG", "static int table[3];"),
  ],
  [
    "out-of-bounds",
    "4-byte array",
    inInit('strcpy(s.name, "long"); // BUG', "static struct { char name[4]; int admin; } s;"),
  ],
  [
    "use-after-free",
    '"local", whose function has returned',
    inInit(
      "int *p = escape();\nreturn *p; // BUG",
      "static int *escape(void) { int local = 1, *p = &local; return p; }",
    ),
  ],
  ["uninitialized-value", '"error"', inInit("int error;\nif (error) // BUG\nreturn 0;")],
  [
    "uninitialized-value",
    '"pair"',
    inInit("struct { int a, b; } pair; pair.a = 0;\nreturn pair.b; // BUG"),
  ],
  [
    "uninitialized-value",
    "sign() ended without",
    inInit("sign(0);", "static int sign(int n) { if (n) return 1;\n} // BUG"),
  ],
  ["wild-pointer", "constant string", inInit("char *text = \"abc\";\ntext[0] = 'x'; // BUG")],
  ["wild-pointer", '"limit"', inInit("*(int *)&limit = 2; // BUG", "static const int limit = 1;")],
  ["divide-error", "by zero", inInit("int none = 0;\nreturn 7 % none; // BUG")],
  ["divide-error", "by -1", inInit("long least = LONG_MIN, by = -1;\nreturn least / by; // BUG")],
  ["shift-out-of-bounds", "32 is too large", inInit("int by = 32;\nby = 1 << by; // BUG")],
  ["null-dereference", '"hook"', inInit("hook(); // BUG", "static void (*hook)(void);")],
  ["wild-pointer", "no function", inInit("((void (*)(void))&data)(); // BUG", "static int data;")],
  ["null-dereference", "at offset 4", inInit("struct { int a, b; } *p = NULL;\np->b = 1; // BUG")],
  ["stack-overflow", '"page"', inInit("char page[20000]; // BUG\npage[0] = 0;")],
  [
    "stack-overflow",
    "on top of",
    inInit(
      "down(100);",
      "static void down(int n) {\nchar pad[256] = {}; // BUG\nif (n) down(n - 1); }",
    ),
  ],
  [
    "init-section-gone",
    "setup() is marked __init",
    "static void __init setup(void) {}\nstatic int init(void) { setup(); return 0; }\nstatic void done(void) {\nsetup(); // BUG\n}",
  ],
  [
    "init-section-gone",
    '"seed"',
    "static int seed __initdata = 3;\nstatic int init(void) { return seed - 3; }\nstatic void done(void) {\nseed++; // BUG\n}",
  ],
  ["soft-lockup", "without sleeping", inInit("again:\ngoto again; // BUG")],
];

it.each(MISTAKES)("names %s: %s", (kind, words, text) => {
  const machine = runC(text);
  machine.rmmod();
  expect(machine.found).toEqual([`${kind}:${lineOf(text, "BUG")}`]);
  expect(machine.findings[0].message).toContain(words);
});

it("lets container_of lead out of an array, and a struct's last byte go on", () => {
  const machine = runC(`
    struct item { int id; char name[8]; char data[1]; };
    static int init(void) {
      struct item *item = kzalloc(sizeof(*item) + 8, GFP_KERNEL);
      char *name = item->name;
      item->data[7] = 1;
      ((struct item *)(name - offsetof(struct item, name)))->id = 5;
      printk("%d\\n", container_of((void *)name, struct item, name)->id);
      kfree(item);
      return 0;
    }`);
  expect([machine.found, machine.dmesg]).toEqual([[], ["5"]]);
});
