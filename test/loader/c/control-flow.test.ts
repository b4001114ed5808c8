// Each expected line is what gcc's build of the same code prints.
import { expect, it } from "vitest";
import { runC } from "../../support/c.ts";

const CASES = {
  "jumps into and out of loops": [
    `int i = 0, n = 0; goto inside;
     for (; i < 4; i++) { n += 100; inside: n++; if (i == 1) continue; if (i == 2) goto out; n += 10; }
     out: printk("%d %d\\n", i, n);`,
    "2 213",
  ],
  "falls through cases, also inside a loop": [
    `int n = 0, count = 7, turns = 2;
     switch (count % 4) { case 0: do { n++; case 3: n++; case 2: n++; case 1: n++; } while (--turns); }
     switch (n) { case 1 ... 6: n = -1; break; default: n += 100; case 99: n += 1000; }
     printk("%d\\n", n);`,
    "1107",
  ],
  "leaves a statement expression by break and by goto": [
    `int n = 0;
     for (;;) n += ({ if (n > 4) break; 2; });
     n += ({ __label__ found; int i; for (i = 0;; i++) if (i == 3) goto found; found: i; });
     printk("%d\\n", n);`,
    "9",
  ],
  "runs clean-ups innermost first, on every way out": [
    `for (int i = 0; i < 3; i++) {
       int a __attribute__((cleanup(note))) = i + 1;
       if (i == 0) continue;
       { int b __attribute__((cleanup(note))) = 7; if (i == 2) goto out; }
     }
     out: printk("%d\\n", trail);`,
    "17273",
  ],
  "evaluates arguments from the last, and a call before the load that it is added to": [
    `trail = 0; trail += mark(1);
     printk("%d %d %d\\n", mark(3), mark(4), trail);`,
    "3 4 2",
  ],
  "keeps a pointer through tagging, and any number through a pointer": [
    `static int cell = 5; unsigned long tagged = (unsigned long)&cell | 1;
     static void *kept; kept = (void *)0x123456789abcdef0UL;
     printk("%d %lx %ld\\n", *(int *)(tagged & ~3UL), (unsigned long)kept, (long)(void *)-7L);`,
    "5 123456789abcdef0 -7",
  ],
  "is exact on either side of 2 to the 53": [
    `volatile unsigned long a = 9007199254740991UL, none = 0; volatile long b = -3;
     printk("%lu %lu %ld %lu %ld\\n", a + 2, a * a, (long)(a + 3) / b, none - 1, b >> 1);`,
    "9007199254740993 18428729675200069633 -3002399751580331 18446744073709551615 -2",
  ],
  "passes and returns structs by value": [
    `struct pair p = { 1, 2 }, q = swapped(p);
     p = swapped(swapped(p));
     printk("%d %d %d %d\\n", p.a, p.b, q.a, swapped(q).b);`,
    "1 2 2 2",
  ],
  "wraps bit-fields": [
    `struct { int a : 3; unsigned b : 9; unsigned long c : 40; } s = { 3, 511 };
     int stored = s.a += 2; s.b++; s.c--;
     printk("%d %d %u %lx\\n", stored, s.a, s.b, (unsigned long)s.c);`,
    "-3 -3 0 ffffffffff",
  ],
  "takes variable arguments": [
    `printk("%ld\\n", sum(3, 1L, -20L, 1L << 60));`,
    "1152921504606846957",
  ],
};

const SUPPORT = `
  static int trail;
  struct pair { int a, b; };
  static void note(int *digit) { trail = trail * 10 + *digit; }
  static int mark(int digit) { note(&digit); return digit; }
  static struct pair swapped(struct pair p) { int a = p.a; p.a = p.b; p.b = a; return p; }
  static long sum(int count, ...) {
    va_list list; long total = 0;
    va_start(list, count);
    while (count--) total += va_arg(list, long);
    va_end(list);
    return total;
  }`;

it.each(Object.entries(CASES))("%s", (_, [code, line]) => {
  const machine = runC(`${SUPPORT} static int init(void) { ${code} return 0; }`);
  expect(machine.found).toEqual([]);
  expect(machine.dmesg).toEqual([line]);
});
