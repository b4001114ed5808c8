// The headers' core macros, each run in a module.
import { describe, expect, it } from "vitest";
import { EFAULT, EINVAL } from "../../../../src/kernel/core/errno.ts";
import { loadC, runC } from "../../../support/c.ts";
import { Machine } from "../../../support/machine.ts";

const init = (body: string) => `static int init(void) { ${body}; return 0; }`;

/** Each is what gcc gives with Linux's own headers. */
const VALUES: [expression: string, value: string, size: number][] = [
  ["min(3, -4)", "-4", 4],
  ["max(min(9L, 7), min(2, 8))", "7", 8],
  ["min_t(u8, 257, 2)", "1", 4],
  ["min_not_zero(0, 5) + min_not_zero(3, 0) + min_not_zero(2, 1)", "9", 4],
  ["max3(1, 9, 4)", "9", 4],
  ["clamp(12, 1, 10) + clamp(-3, 1, 10) + clamp(5, 1, 10)", "16", 4],
  ["in_range(5, 5, 1) + 2 * in_range(6, 5, 1) + 4 * in_range(4L, 5, 9)", "1", 4],
  ["GENMASK(7, 4)", "240", 8],
  ["GENMASK_ULL(63, 0)", "-1", 8],
  ["BIT_MASK(65) + BIT_WORD(130)", "4", 8],
  ["ALIGN(13, 8) + ALIGN_DOWN(13, 4)", "28", 4],
  ["ALIGN_DOWN(0x100000fffUL, 4096U)", "4294967296", 8],
  ["IS_ALIGNED(24, 8) + 2 * IS_ALIGNED(20, 8)", "1", 4],
  ["DIV_ROUND_UP(7, 2)", "4", 4],
  ["DIV_ROUND_CLOSEST(-7, 2)", "-4", 4],
  ["DIV_ROUND_CLOSEST(7U, 2)", "4", 4],
  ["DIV_ROUND_CLOSEST_ULL(1ULL << 40, 3)", "366503875925", 8],
  ["round_up(5, 4) + round_down(7, 4)", "12", 4],
  ["roundup(10, 3) + rounddown(11, 3)", "21", 4],
  ["mult_frac(2000000001, 3, 4)", "1500000000", 4],
  ["abs(-5L)", "5", 8],
  ["abs(4294967295U)", "1", 4],
  ["abs((s8)-128)", "128", 4],
  ["abs_diff(3U, 10U)", "7", 4],
  ["upper_32_bits(0x500000007ULL)", "5", 4],
  ["_IO('k', 1)", "27393", 4],
  ["_IOWR('k', 2, long)", "3221777154", 8],
  ["_IOC_SIZE(_IOR('k', 2, char[300]))", "300", 8],
  ["MINOR(MKDEV(240, 3)) + MAJOR(MKDEV(240, 3))", "243", 4],
  ["time_after(1UL, -1UL)", "1", 4],
  ["IS_ENABLED(CONFIG_SMP) + 2 * IS_ENABLED(CONFIG_NO_SUCH) + 4 * IS_MODULE(CONFIG_SOUND)", "5", 4],
  ["COUNT_ARGS() + COUNT_ARGS(a, b, c)", "3", 4],
  ['ARRAY_SIZE("four")', "5", 8],
];

describe("the headers' macros", () => {
  it("give Linux's values and types", () => {
    const lines = VALUES.map(([each]) => `pr_info("%lld %zu\\n", (s64)(${each}), sizeof(${each}))`);
    const { dmesg } = runC(init(lines.join(";\n")), { includes: ["fs", "jiffies"] });
    const got = VALUES.map(([expression], index) => `${expression} ${dmesg[index]}`);
    expect(got).toEqual(VALUES.map((row) => row.join(" ")));
  });

  it("evaluate an argument once, and that of a silent message never", () => {
    const machine = runC(
      init(`int n = 0;
        min(n++, 5); clamp(n++, 0, 9); roundup(4, ++n); abs(n++);
        pr_debug("%d\\n", n++); pr_devel("%d\\n", n++); WARN(0, "%d\\n", n++);
        pr_info("%d\\n", n)`),
    );
    expect(machine.dmesg).toEqual(["4"]);
  });

  it("log a debug message after dyndbg=+p", () => {
    const machine = runC(init('pr_debug("seen\\n")'), { args: ["dyndbg=+p"] });
    expect(machine.dmesg).toEqual(["seen"]);
  });

  it("walk lists in each direction, from a place, and while removing", () => {
    const machine = runC(`
      struct item { int n; struct list_head node; struct hlist_node link; };
      static struct item items[4];
      static LIST_HEAD(list);
      static HLIST_HEAD(chain);
      #define SHOW(walk) walk pr_cont("%d", p->n); pr_cont("\\n")
      ${init(`struct item *p, *next;
        struct hlist_node *after;
        for (int i = 0; i < 4; i++) {
          items[i].n = i;
          list_add_tail(&items[i].node, &list);
          hlist_add_head(&items[i].link, &chain);
        }
        SHOW(list_for_each_entry(p, &list, node));
        SHOW(list_for_each_entry_reverse(p, &list, node));
        p = &items[1]; SHOW(list_for_each_entry_continue(p, &list, node));
        p = &items[1]; SHOW(list_for_each_entry_from_reverse(p, &list, node));
        pr_info("%d\\n", list_next_entry_circular(&items[3], &list, node)->n);
        SHOW(hlist_for_each_entry(p, &chain, link));
        hlist_for_each_entry_safe(p, after, &chain, link) hlist_del(&p->link);
        list_for_each_entry_safe(p, next, &list, node) list_del(&p->node);
        pr_info("%d %d\\n", !list_first_entry_or_null(&list, struct item, node), hlist_empty(&chain))`)}`);
    expect(machine.dmesg).toEqual(["0123", "3210", "23", "10", "0", "3210", "1 1"]);
    expect(machine.found).toEqual([]);
  });

  it("declare parameters of each shape", () => {
    const machine = runC(
      `static short few[3] = { 7 };
      static char *words[2], text[8];
      static int count, level;
      module_param_array(few, short, &count, 0644);
      module_param_array(words, charp, NULL, 0444);
      module_param_string(label, text, sizeof(text), 0444);
      module_param_named(depth, level, int, 0444);
      ${init('pr_info("%d %d %s %s %d\\n", count, few[1], words[0], text, level)')}`,
      { args: ["few=1,-2", "words=a", "label=hi", "depth=3"] },
    );
    const parameter = (name) => `/sys/module/test/parameters/${name}`;
    expect(machine.dmesg).toEqual(["2 -2 a hi 3"]);
    expect(machine.cat(parameter("few"))).toBe("1,-2\n");
    expect(machine.cat(parameter("words"))).toBe("a,(null)\n");
    expect(machine.write(parameter("few"), "1,2,3,4")).toBe(-EINVAL);
    expect(machine.dmesg).toContain("few: can only take 3 arguments");
    expect(machine.found).toEqual([]);
  });

  it("move an integer of each size to and from user space", () => {
    const machine = runC(
      `static long command(struct file *file, unsigned int cmd, unsigned long arg)
      {
        int wide = 1;
        s64 whole;

        if (get_user(wide, (const s8 __user *)arg) || get_user(whole, (s64 __user *)arg))
          return wide ? 1 : -EFAULT;
        pr_info("%d %lld\\n", wide, whole);
        return put_user(0x10203, (u16 __user *)arg);
      }
      static const struct file_operations fops = { .owner = THIS_MODULE, .unlocked_ioctl = command };
      static struct miscdevice misc = { MISC_DYNAMIC_MINOR, "user", &fops };
      ${init("misc_register(&misc)")}`,
      { includes: ["miscdevice"] },
    );
    const bytes = new Uint8Array(8).fill(0xff);
    expect(machine.ioctl("/dev/user", 0x4242, bytes)).toBe(0);
    expect(machine.dmesg).toEqual(["-1 -1"]);
    expect([...bytes.subarray(0, 3)]).toEqual([3, 2, 0xff]);
    expect(machine.ioctl("/dev/user", 0x4242, 0)).toBe(-EFAULT);
  });

  it("reach locks, waits and atomic exchanges", () => {
    const machine = runC(
      `static DEFINE_SPINLOCK(lock);
      static DEFINE_RAW_SPINLOCK(raw);
      static DEFINE_RWLOCK(rw);
      static DECLARE_WAIT_QUEUE_HEAD(queue);
      static int ready;
      static void fire(struct timer_list *timer) { WRITE_ONCE(ready, 1); wake_up(&queue); }
      static DEFINE_TIMER(timer, fire);
      ${init(`unsigned long flags, other;
        int old = 0;
        spin_lock_irqsave(&lock, flags);
        pr_info("%d\\n", raw_spin_trylock_irqsave(&raw, other));
        raw_spin_unlock_irqrestore(&raw, other);
        spin_unlock_irqrestore(&lock, flags);
        read_lock_irqsave(&rw, flags);
        read_unlock_irqrestore(&rw, flags);
        pr_info("%ld\\n", wait_event_timeout(queue, READ_ONCE(ready), 2));
        mod_timer(&timer, jiffies + 1);
        wait_event(queue, READ_ONCE(ready));
        pr_info("%d\\n", try_cmpxchg(&ready, &old, 5));
        pr_info("%d %d\\n", old, cmpxchg(&ready, old, 6));
        pr_info("%d %d\\n", xchg(&ready, 7), data_race(old + 1))`)}`,
    );
    expect(machine.dmesg).toEqual(["1", "0", "0", "1 1", "6 2"]);
    expect(machine.found).toEqual([]);
  });

  it.each([
    ["static int *p; int n = ARRAY_SIZE(p);", "a pointer, not an array"],
    ["static void f(void) { BUILD_BUG_ON(sizeof(int) != 8); }", "BUILD_BUG_ON failed"],
    ["static int n; module_param(n, int, 0666);", "writable by everyone"],
    ["static long n; module_param(n, int, 0);", "incompatible pointer type"],
    ["struct kobj_attribute a = __ATTR(a, 0666, NULL, NULL);", "not allowed for a file in sysfs"],
    ["void *f(int *p) { return container_of(p, struct list_head, prev); }", "type mismatch"],
    [
      "void f(struct mutex *m) { unsigned long x; spin_lock_irqsave(m, x); }",
      "incompatible pointer",
    ],
  ])("refuse what Linux's build does: %s", (text, message) => {
    expect(() => loadC(new Machine(), text)).toThrow(message);
  });
});
