import { describe, expect, it } from "vitest";
import { parsed } from "../../../support/parser.ts";

const header = `
struct inner { struct outer *up; };
struct outer { struct inner in; int n; };
struct opaque;
extern unsigned long ticks;
int export(struct outer *o);
int take(struct opaque *o);
static inline int wrapper(void) { return export(0); }
static inline int absent(void) { __kmod_unsupported("USB"); return 0; }
int broken(nonsense);
`;

function named(source: string) {
  const { unit, problems } = parsed(source, { header });
  expect(problems).toEqual([]);
  const all = [...unit.functions, ...unit.variables];
  return all.map(({ name, library }) => (library ? `<${name}>` : name)).sort();
}

describe("the library's names", () => {
  it("are fetched only when used, with what they use in turn", () => {
    expect(named("int f(void) { return wrapper(); }")).toEqual(["<export>", "<wrapper>", "f"]);
  });

  it("may be records that hold one another", () => {
    expect(named("int f(struct inner *i) { return i->up->in.up->n; }")).toEqual(["f"]);
  });

  it("are what a prototype or a forward declaration of the user's means", () => {
    const source = `struct outer; int export(struct outer *); extern unsigned long ticks;
      int f(struct outer *o) { return export(o) + o->n + ticks; }`;
    expect(named(source)).toEqual(["<export>", "<ticks>", "f"]);
  });

  it("give way to the user's definitions, except in the library's own code", () => {
    const source = `struct outer { char mine; }; static char ticks;
      static int export(struct outer *o) { return o->mine + ticks; }
      int f(void) { return export(0) + wrapper(); }`;
    expect(named(source)).toEqual(["<export>", "<wrapper>", "export", "f", "ticks"]);
  });

  it("give way to a definition that comes after its prototype and a call", () => {
    const source =
      "int wrapper(void); int f(void) { return wrapper(); } int wrapper(void) { return 1; }";
    expect(named(source)).toEqual(["f", "wrapper"]);
  });

  it("let the user complete a record that they only mention", () => {
    const source = "struct opaque { int n; } x; int f(void) { return take(&x); }";
    expect(named(source)).toEqual(["<take>", "f", "x"]);
  });

  it("are not used by code that is dead or unevaluated", () => {
    const source = `static int helper(void) { return absent(); }
      int f(void) { if (0) helper(); while (0) export(0); return sizeof(wrapper()) + (0 && ticks); }`;
    expect(named(source)).toEqual(["f"]);
  });

  it("are used by dead code that a jump can enter", () => {
    expect(named("void f(void) { goto in; if (0) { in: export(0); } }")).toEqual(["<export>", "f"]);
  });

  it("are refused at the user's line if they reach what kmod does not model", () => {
    expect(parsed("int f(void) {\nreturn absent(); }", { header }).problems).toEqual([
      "2: error: kmod does not model USB",
    ]);
  });
});

describe("a record that the kernel declares", () => {
  const offsets = new Map(Object.entries({ a: 8, b: 16, c: 24, counter: 4 }));
  const layout = (size: number) => ({ size, align: 8, offsets, spareFrom: 32 });
  const records = `struct k { int extra; long a; union { long b; int alias; }; struct { int c, more; }; };
    typedef struct { int counter; } atomic_t;`;

  function measured(size: number, expressions: string) {
    const layouts = { "struct k": layout(size), atomic_t: layout(size) };
    const source = `#define AT(m) __builtin_offsetof(struct k, m)\nlong all[] = { ${expressions} };`;
    const { unit } = parsed(source, { header: records, layouts });
    return unit.variables[0].initializer?.map(({ value }: any) => Number(value.value));
  }

  it("has the kernel's offsets, and the header's other members in its spare room", () => {
    const asked = "AT(a), AT(b), AT(alias), AT(c), AT(more), AT(extra), sizeof(struct k)";
    expect(measured(64, asked)).toEqual([8, 16, 16, 24, 32, 36, 64]);
  });

  it("grows if it has no room to spare", () => {
    expect(measured(32, "sizeof(struct k)")).toEqual([40]);
  });

  it("may be named by its typedef", () => {
    expect(measured(64, "__builtin_offsetof(atomic_t, counter), sizeof(atomic_t)")).toEqual([
      4, 64,
    ]);
  });
});

describe("a form that Linux has changed", () => {
  const api = `struct proc_ops { int flags; }; struct file_operations { long (*unlocked_ioctl)(void); };
    struct platform_driver { void (*remove)(void); };
    void *class_create(const char *name);
    void *proc_create(const struct proc_ops *ops);
    #define access_ok(addr, size) 1`;

  it.each([
    ['class_create(0, "x");', /^Linux 6\.4 .*class_create\("name"\)/],
    ["struct file_operations ops; proc_create(&ops);", /^Linux 5\.6 .*proc_read/],
    ["struct file_operations ops = { .ioctl = 0 };", /^Linux 2\.6\.36 .*unlocked_ioctl/],
    ["struct platform_driver d = { .remove = f };", /^Linux 6\.11 .*void my_remove/],
    ["struct platform_driver d; d.remove = f;", /^Linux 6\.11 /],
    ["init_timer(0);", /^Linux 4\.15 .*timer_setup/],
    ["access_ok(0, 0, 1);", /^Linux 5\.0 .*access_ok\(addr, size\)/],
  ])("is explained: %s", (body, advice) => {
    const { problems, help } = parsed(`int f(void) { ${body} return 0; }`, { header: api });
    expect(problems).toHaveLength(1);
    expect(help).toMatch(advice);
  });
});
