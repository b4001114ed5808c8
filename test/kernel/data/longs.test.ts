// A long is a number while that is exact, and a bigint past that. fixtures/linux/longs has Linux's
// answers for the ways in and out of the kernel.
import { describe, expect, it } from "vitest";
import { logOf } from "../../support/script.ts";
import { device, Shell } from "../../support/shell.ts";

/** Each value with an `n` after it if it is a bigint. */
function shown(expressions, statements = "") {
  const show = `(value) => String(value) + (typeof value === "bigint" ? "n" : "")`;
  return logOf(`${statements}; printk("%s\\n", [${expressions}].map(${show}).join(" "));`)[0];
}

describe("a long", () => {
  it.for([
    ["cast(long, 2n ** 53n - 1n), cast(long, 2n ** 53n)", "9007199254740991 9007199254740992n"],
    [
      "cast(long, 1n - 2n ** 53n), cast(long, -(2n ** 53n))",
      "-9007199254740991 -9007199254740992n",
    ],
    ["cast(ulong, -2), cast(long, ULONG_MAX), cast(int, ULONG_MAX)", "18446744073709551614n -1 -1"],
    ["cast(ulong, 0xffffffffffffffff) === ULONG_MAX", "true"],
    [
      "min(5, SIZE_MAX), min(5, 7n), min_t(size_t, -1, 5), min_t(u64, -1, U64_MAX)",
      "5 5n 5 18446744073709551615n",
    ],
    ["clamp(ULONG_MAX, 0, 100), clamp(500n, 0, 100)", "100 100n"],
    [
      "BIT(52), BIT(63), BITS_TO_LONGS(2n ** 60n)",
      "4503599627370496 9223372036854775808n 18014398509481984n",
    ],
    [
      "size_mul(2 ** 32 + 1, 2 ** 31 + 1), size_add(-2, 1) === SIZE_MAX",
      "9223372043297226753n true",
    ],
    ["PFN_PHYS(2 ** 50 + 1), PFN_UP(2n ** 63n + 1n)", "4611686018427392000n 2251799813685249"],
    ["resource_size(DEFINE_RES_MEM(2n ** 63n + 1n, 3))", "3"],
    ["time_after(jiffies, ULONG_MAX), round_jiffies_up(2n ** 62n)", "true 4611686018427388000n"],
  ])("gives %s as %s", ([expressions, expected]) => {
    expect(shown(expressions)).toBe(expected);
  });

  it.for([
    ["x.value + 1, x.value - 2, x.value % 10", "9007199254740994n 9007199254740991 3"],
    ["Math.min(7, SIZE_MAX), Math.floor(LONG_MAX / 2 ** 40), ULONG_MAX & 0xff", "7 8388607 255"],
    ["ULONG_MAX === -1, -2 === ULONG_MAX, LONG_MAX === -1, 5n === 5.5", "true false false false"],
    ["ULONG_MAX === 0xffffffffffffffff, LONG_MAX === 0x7fffffffffffffff", "true true"],
    ["time_after(jiffies + MAX_JIFFY_OFFSET, jiffies)", "true"],
  ])("mixes with numbers in a module: %s", ([expressions, expected]) => {
    const statements = 'const x = variable(long); kstrtol("9007199254740993", 10, x)';
    expect(shown(expressions, statements)).toBe(expected);
  });

  it("is converted as in C where a narrower integer is wanted", () => {
    const calls = `MKDEV(2n ** 60n + 1n, 2n), PTR_ERR(ERR_PTR(cast(ulong, -EIO))),
      rol32(ULONG_MAX, 1n), CIRC_CNT(1n, ULONG_MAX, 8n), msecs_to_jiffies(2n ** 60n + 5n)`;
    expect(shown(calls)).toBe("1048578 -5 4294967295 2 2");
  });

  it("keeps its high bits through bit operations on a plain variable", () => {
    const statements = "let flags = 0; set_bit(0, flags); set_bit(63, flags)";
    expect(shown("flags", statements)).toBe("9223372036854775809n");
  });

  it("is what a timeout has left", () => {
    const statements = `const done = DECLARE_COMPLETION();
      const timer = variable(timer_list);
      timer_setup(timer, () => complete(done), 0);
      const wait = (timeout) => {
        mod_timer(timer, jiffies + 3);
        return wait_for_completion_timeout(done, timeout);
      };
      const left = [wait(MAX_SCHEDULE_TIMEOUT), wait(MAX_JIFFY_OFFSET)];
      del_timer_sync(timer)`;
    expect(shown("...left", statements)).toBe("9223372036854775807n 4611686018427387899n");
  });

  it("is a timer's expiry on a counter that wraps", () => {
    const statements = `const timer = variable(timer_list);
      timer_setup(timer, () => {}, 0);
      const stillPending = (expires) => {
        mod_timer(timer, expires);
        msleep(20);
        return del_timer_sync(timer);
      };
      const pending = [stillPending(BigInt(jiffies) + 2n ** 63n - 2n), stillPending(ULONG_MAX)]`;
    expect(shown("...pending", statements)).toBe("1 0");
  });
});

describe("a position past 2 ** 53", () => {
  it("reaches a driver's write and comes back from its llseek", async () => {
    const shell = new Shell();
    await shell.load(
      device(`llseek: (file, offset) => offset,
        write(file, buf, count, ppos) { printk("%lld\\n", ppos.value); return count; }`),
    );
    expect(await shell.ok("seek /dev/test -9007199254740993")).toBe("-9007199254740993\n");
    await shell.ok("dmesg -C", "write --offset 9007199254740993 /dev/test x");
    expect(await shell.ok("dmesg -t")).toBe("9007199254740993\n");
  });

  it("survives in a saved kernel", async () => {
    const shell = new Shell();
    await shell.load(
      device(`llseek: default_llseek,
        unlocked_ioctl(file, cmd, arg) { printk("%lx\\n", arg); return 0; }`),
    );
    await shell.ok("dmesg -C", "open /dev/test", "seek fd:3 9007199254740993");
    await shell.ok("ioctl fd:3 0x7000 0x8000000000000001", "save k.kmod", "restore k.kmod");
    expect(await shell.ok("seek fd:3 0 cur", "dmesg -t")).toBe(
      "9007199254740993\n8000000000000001\n",
    );
  });

  it("is refused on the command line past 2 ** 63", async () => {
    const { status, err } = await new Shell().run("seek /dev/null 9223372036854775808");
    expect(status).toBe(2);
    expect(err).toContain("to 9223372036854775807");
  });
});
