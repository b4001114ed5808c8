import { describe, expect, it } from "vitest";
import { preprocessed, textOf } from "../../../support/preprocessor.ts";

const headers = {
  "linux/log.h": `#ifndef _LOG_H
#define _LOG_H
#include <linux/base.h>
#ifndef pr_fmt
#define pr_fmt(f) f
#endif
#define say(f) print(pr_fmt(f))
#ifdef DEBUG
#define debug(f) say(f)
#else
#define debug(f)
#endif
__checked int print(const char *text, int flags);
#define print(f) print(f, 0)
static inline void greet(void) { say("hi"); }
#endif`,
  "linux/base.h": `#define __checked __attribute__((warn_unused_result))
typedef struct { int a; } one_t, *two_t;
typedef int (*handler_t)(int, int);
enum color { RED = (1, 2), GREEN };
struct outer { struct inner { int a; } b;
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 0, 0)
  int recent;
#endif
} __attribute__((packed));
#define GETTERS(n) static inline int get_##n(void) { return 1; } one_t *n##_of(void);
GETTERS(x)
#undef GETTERS
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define create(owner, name) make(name)
#else
void create(const char *name);
#endif`,
  "linux/other.h": "#define SIZE 1\nextern unsigned long ticks;",
};
const LOG = "#include <linux/log.h>\n";
const run = (source: string, more = {}) => preprocessed(source, { headers, ...more });

describe("kmod's headers", () => {
  it("give only the names of those that are included", () => {
    const { file, text } = run(`${LOG}SIZE GETTERS(y)`);
    expect(text).toBe("SIZE GETTERS ( y )");
    expect(file.declarationOf("ticks", "ordinary")).toBeUndefined();
    expect(file.adviseOn("ticks", "ordinary", []).help).toContain("#include <linux/other.h>");
    expect(file.adviseOn("handle_t", "ordinary", []).help).toBe("Did you mean 'handler_t'?");
  });

  it("give each declaration by every name that it has", () => {
    const { file } = run(LOG);
    const find = (name: string) => file.declarationOf(name, "ordinary");
    expect(textOf(find("two_t"))).toBe("typedef struct { int a ; } one_t , * two_t ;");
    expect(find("one_t")).toBe(find("two_t"));
    expect(find("GREEN")).toBe(file.declarationOf("color", "tag"));
    expect(textOf(find("handler_t"))).toContain("typedef int ( * handler_t )");
    expect(textOf(find("get_x"))).toBe("static inline int get_x ( void ) { return 1 ; }");
    expect(textOf(find("x_of"))).toBe("one_t * x_of ( void ) ;");
    expect(textOf(file.declarationOf("inner", "tag"))).toMatch(/^struct outer .* packed \) \) ;$/);
  });

  it("keep the user's macros, and their own later ones, out of a declaration", () => {
    const { file } = run(`#define flags 1\n#define pr_fmt(f) NAME f\n${LOG}`);
    expect(textOf(file.declarationOf("greet", "ordinary"))).toContain('print ( "hi" , 0 )');
    expect(textOf(file.declarationOf("print", "ordinary"))).toMatch(/warn_unused.* int flags \)/);
  });

  it.each([
    [`#define pr_fmt(f) "m" f\n${LOG}say(1)`, 'print ( "m" 1 , 0 )'],
    [`${LOG}#undef pr_fmt\n#define pr_fmt(f) "m" f\nsay(1)`, 'print ( "m" 1 , 0 )'],
    [`#undef pr_fmt\n${LOG}say(1)`, "print ( 1 , 0 )"],
    [`${LOG}#undef say\n${LOG}say(1)`, "say ( 1 )"],
    [`#define DEBUG\n${LOG}debug(1)`, "print ( 1 , 0 )"],
    [`${LOG}#define DEBUG\ndebug(1)`, ""],
  ])("see the user's macros as they are at the #include: %j", (source, text) => {
    expect(run(source)).toMatchObject({ text, problems: [] });
  });

  it("take the forms of the release that is asked for", () => {
    const [now, old] = [run(LOG), run(`${LOG}create(1, 2)`, { linuxVersion: 0x050f00 })];
    expect(old.text).toBe("make ( 2 )");
    expect(old.file.declarationOf("create", "ordinary")).toBeUndefined();
    expect(textOf(now.file.declarationOf("create", "ordinary"))).toContain("void create");
    expect(textOf(now.file.declarationOf("outer", "tag"))).toContain("recent");
    expect(textOf(old.file.declarationOf("outer", "tag"))).not.toContain("recent");
  });
});
