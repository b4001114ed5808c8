import { expect, it } from "vitest";
import { runRows, table } from "../../support/table.ts";

table(
  "classes bytes by Linux's Latin-1 table",
  `const count = (test) => Array.from({ length: 256 }, (_, byte) => byte).filter((byte) => test(byte)).length;
  [isalnum, isascii, iscntrl, isgraph, islower, isodigit, isprint, isupper, isxdigit].map(count) ⇒ 124 128 33 189 58 8 191 56 22
  [toascii(0xc1), tolower(65), tolower(0xc9), tolower(48), hex_to_bin(70), hex_to_bin(103)] ⇒ 65 97 233 48 15 -1`,
);

table(
  "searches and edits strings",
  `const b = variable(array(u8, 16), "ab"), text = (p) => p ? "<" + string_of(p) + ">" : p;
  [text(strcat(b, "cd")), text(strncat(b, "efg", 2)), text(strreplace(b, 99, 45)), text(strchrnul(b, 122)), text(strchrnul(b, 101))] ⇒ <abcd> <abcdef> <ab-def> <> <ef>
  [text(strnchr(b, 3, 100)), text(strnchr(b, 4, 100)), text(strnstr(b, "de", 4)), text(strnstr(b, "de", 5))] ⇒ null <def> null <def>
  [text(memchr(b, 45, 6)), text(memchr(b, 45, 2)), text(memscan(b, 122, 4)), text(kbasename("/a/b.c")), text(kbasename("a/"))] ⇒ <-def> null <ef> <b.c> <>
  [strncasecmp("ABx", "aby", 2), strncasecmp("ABx", "aby", 3), str_has_prefix("abc", "ab"), str_has_prefix("a", "ab")] ⇒ 0 -1 2 0
  [__sysfs_match_string(["on", "off"], 2, "off\\n"), __sysfs_match_string(["on", "off"], 1, "off"), __sysfs_match_string(["on", null], -1, "x")] ⇒ 1 -22 -22
  strscpy(b, "  a b \\n", 16);
  text(strstrip(b)) ⇒ <a b>
  memcpy_and_pad(b, 5, "xy", 2, 46); b[5] = 0;
  [text(b), bin2hex(b, "J\\n", 2) === b.add(4), text(b)] ⇒ <xy...> 1 <4a0a.>
  memset64(cast(u64, b), 1n, 2); memset32(cast(u32, b), 2, 2); memset16(cast(u16, b), 0x304, 1); memzero_explicit(b.add(1), 1);
  formatted("%10phN", b) ⇒ 04000000020000000100
  [vsnprintf(b, 3, "%d", [1234]), text(b), vscnprintf(b, 3, "%d", [1234]), vsprintf(b, "%s!", ["a"]), text(b)] ⇒ 4 <12> 2 2 <a!>
  const copies = [kmemdup("abc", 4, GFP_KERNEL), kmemdup_nul("abc", 2, GFP_KERNEL), kstrndup("abc", 1, GFP_KERNEL), kvasprintf(GFP_KERNEL, "%x", [255]), kstrndup(null, 1, GFP_KERNEL)];
  copies.map(text) ⇒ <abc> <ab> <a> <ff> null
  for (const copy of copies) kfree(copy);
  [str_enable_disable(1), str_enabled_disabled(0), str_high_low(0), str_on_off(1), str_read_write(0), str_true_false(1), str_yes_no(0), "a" + str_plural(1), "a" + str_plural(0)] ⇒ enable disabled low on write true no a as
  const end = variable(ptr(u8));
  [simple_strtoul("0x1fz", end, 0), text(end.value), simple_strtoull("18446744073709551615", null, 10), simple_strtoll("-017", null, 0), simple_strtoul("-1", null, 10)] ⇒ 31 <z> 18446744073709551615 -15 0`,
);

const RANGES = [
  ["s8", "s8", -(2n ** 7n), 2n ** 7n - 1n],
  ["u8", "u8", 0n, 2n ** 8n - 1n],
  ["s16", "s16", -(2n ** 15n), 2n ** 15n - 1n],
  ["u16", "u16", 0n, 2n ** 16n - 1n],
  ["s32", "s32", -(2n ** 31n), 2n ** 31n - 1n],
  ["u32", "u32", 0n, 2n ** 32n - 1n],
  ["uint", "uint", 0n, 2n ** 32n - 1n],
  ["s64", "s64", -(2n ** 63n), 2n ** 63n - 1n],
  ["u64", "u64", 0n, 2n ** 64n - 1n],
  ["l", "s64", -(2n ** 63n), 2n ** 63n - 1n],
  ["ul", "u64", 0n, 2n ** 64n - 1n],
  ["ll", "s64", -(2n ** 63n), 2n ** 63n - 1n],
  ["ull", "u64", 0n, 2n ** 64n - 1n],
] as const;

it.each(RANGES)("holds kstrto%s to its range, from either side", (suffix, type, least, most) => {
  const tooLow = least === 0n ? -22 : -34;
  const machine = runRows(
    `[kstrto${suffix}("${least}", 10, out), out.value, kstrto${suffix}("${least - 1n}", 10, out)] ⇒ 0 ${least} ${tooLow}
    proc_create("n", 0o666, null, { proc_write: (file, buf, count) => kstrto${suffix}_from_user(buf, count, 0, out) || printk("%s\\n", String(out.value)) && count });`,
    `const out = variable(${type});`,
  );
  expect(machine.write("/proc/n", `${most + 1n}`)).toBe(-34);
  expect(machine.write("/proc/n", `${most}\n`)).toBeGreaterThan(0);
  expect(machine.dmesg.at(-1)).toBe(`${most}`);
});

table(
  "prints what a pointer leads to",
  `const bytes = (...values) => variable(array(u8, values.length), values), ip6 = (...words) => formatted("%pI6c", bytes(...words.flatMap((word) => [word >> 8, word & 255])));
  const odd = bytes(0x1b, 0x62, 0x20, 0x5c, 0x43, 0x07, 0x22, 0x90, 0x0d, 0x5d);
  formatted("%10pE", odd) ⇒ \\eb \\C\\a"\\220\\r]
  formatted("%10pEhp", odd) ⇒ \\x1bb \\C\\x07"\\x90\\x0d]
  formatted("%10pEa", odd) ⇒ \\e\\142\\040\\\\\\103\\a\\"\\220\\r\\135
  [ip6(0, 0, 0, 0, 0, 0, 0, 0), ip6(1, 0, 0, 2, 0, 0, 3, 0), ip6(1, 0, 2, 0, 0, 0, 0, 0), ip6(0, 0, 0, 0, 0, 0xffff, 0x102, 0x304)] ⇒ :: 1::2:0:0:3:0 1:0:2:: ::ffff:1.2.3.4
  [ip6(0xfe80, 0, 0, 0, 0, 0x5efe, 0, 1), ip6(1, 2, 3, 0, 5, 6, 7, 8)] ⇒ fe80::5efe:0.0.0.1 1:2:3:0:5:6:7:8
  const id = bytes(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  formatted("%pUb %pUL", id, id) ⇒ 00010203-0405-0607-0809-0a0b0c0d0e0f 03020100-0504-0706-0809-0A0B0C0D0E0F
  formatted("%pR %pr %pR", DEFINE_RES_MEM(0x6000, 16), DEFINE_RES_IO(0x60, 1), DEFINE_RES_IRQ(9)) ⇒ [mem 0x00006000-0x0000600f] [io  0x0060 flags 0x100] [irq 9]
  formatted("%pR %pR", DEFINE_RES_NAMED(0, 2, null, 0x10302200), DEFINE_RES_NAMED(0, 16, null, 0x20000200)) ⇒ [mem 0x00000000-0x00000001 64bit pref window disabled] [mem size 0x00000010]
  const time = variable(s64, 951872523n), code = variable(u32, 0x56595559);
  formatted("%ptT %ptTd %ptTt %ptTs %ptTdr", time, time, time, time, time) ⇒ 2000-03-01T01:02:03 2000-03-01 01:02:03 2000-03-01 01:02:03 0100-02-01
  formatted("%p4cc", code) ⇒ YUYV little-endian (0x56595559)`,
);

const LEVELS = ["emerg", "alert", "crit", "err", "warn", "notice", "debug"];

it("logs once, or ten times in five seconds, at each level", () => {
  const names = ["printk", ...LEVELS.map((level) => `pr_${level}`)];
  const calls = names.flatMap((name) => [`${name}_once`, `${name}_ratelimited`]);
  const { dmesg } = runRows(
    `for (let i = 0; i < 12; i++) { ${calls.map((name) => `${name}("${name}\\n");`).join(" ")}
    if (printk_ratelimit()) printk("shared\\n"); if (__ratelimit(two)) printk("two\\n"); no_printk("no\\n"); pr_devel("no\\n"); }
    print_hex_dump_bytes("no", DUMP_PREFIX_NONE, "a", 1); print_hex_dump_debug("no", DUMP_PREFIX_NONE, 16, 1, "a", 1, true);
    msleep(1100);
    __ratelimit(two) ⇒ 1
    ratelimit_state_init(two, HZ, 0);
    __ratelimit(two) ⇒ 0`,
    "const two = DEFINE_RATELIMIT_STATE(HZ, 2);",
  );
  const times = (text) => dmesg.filter((line) => line === text).length;
  const limit = (name) => (name.includes("debug") ? 0 : name.endsWith("once") ? 1 : 10);
  expect(calls.map(times)).toEqual(calls.map(limit));
  expect(["shared", "two", "init: 10 callbacks suppressed"].map(times)).toEqual([10, 2, 1]);
  expect(dmesg.filter((line) => line.startsWith("no"))).toEqual([]);
});

table(
  "names the system",
  "[utsname().sysname, init_utsname().machine, module_name(THIS_MODULE), module_name(null)] ⇒ Linux x86_64 test kernel",
);
