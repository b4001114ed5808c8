import { describe, expect, it } from "vitest";
import { boot, FindingError, scenario, userStruct } from "../../src/testing.ts";
import { moduleText } from "../support/machine.ts";
import { device } from "../support/shell.ts";

function withDevice(operations: string, top = "", options = {}) {
  const kernel = boot(options);
  kernel.insmod({ source: moduleText(device(operations, top)) });
  return kernel;
}

const USE_AFTER_FREE = "read() { const p = kzalloc(8, GFP_KERNEL); kfree(p); return p[0]; }";

it("passes all 64 bits of an argument or a position", () => {
  const kernel = withDevice(`llseek: (file, offset) => offset,
    unlocked_ioctl: (file, cmd, arg) => cast(int, arg)`);
  expect(kernel.ioctl("/dev/test", 0x7000, 2n ** 63n + 5n)).toBe(5);
  expect(kernel.seek("/dev/test", 2n ** 53n + 1n)).toBe(2n ** 53n + 1n);
  expect(kernel.seek("/dev/test", 7n)).toBe(7);
});

describe("findings", () => {
  it("fail the call with the report, and fail the test even if that is caught", () => {
    const kernel = withDevice(USE_AFTER_FREE);
    expect(() => kernel.read("/dev/test")).toThrow(/error\[use-after-free\][\s\S]*module.ts:2:/);
    expect(kernel.ls("/dev")).toContain("test");
    expect(() => kernel.halt()).toThrow(FindingError);
  });

  it("are excused only while they are expected", () => {
    const kernel = withDevice(USE_AFTER_FREE);
    const finding = kernel.expectFinding("use-after-free", () => kernel.read("/dev/test"));
    expect(finding.sites[0].line).toBe(2);
    kernel.settle();
    expect(() => kernel.read("/dev/test")).toThrow(FindingError);
  });

  it("let the test pass once expected, even a fatal one with a file open", () => {
    const kernel = withDevice("read() { return [null][0].size; }");
    const fd = kernel.open("/dev/test");
    kernel.expectFinding("null-dereference", () => kernel.read(fd));
    kernel.halt();
    expect(() => kernel.ls("/")).toThrow("halted");
  });

  it("must happen if they are expected, and must be of a kind that exists", () => {
    const kernel = withDevice("read: () => 0");
    const read = () => kernel.read("/dev/test");
    expect(() => kernel.expectFinding("use-after-free", read)).toThrow("there was none");
    expect(() => kernel.expectFinding("use-after-fre", read)).toThrow('mean "use-after-free"');
  });

  it("include a leak, which shows as the scenario ends", () => {
    const source = moduleText("function init() { kmalloc(8, GFP_KERNEL); return 0; }");
    expect(scenario((kernel) => kernel.insmod({ source }))).toThrow("memory-leak");
    scenario((kernel) => {
      kernel.insmod({ source });
      kernel.expectFinding("memory-leak", () => kernel.rmmod("test"));
    })();
  });

  it("include one that a timer runs into while time passes", () => {
    const kernel = withDevice(
      "write(_f, _b, n) { mod_timer(timer, jiffies + HZ); return n; }",
      "const timer = DEFINE_TIMER(() => msleep(1));",
    );
    kernel.write("/dev/test", "x");
    kernel.sleep(900);
    expect(() => kernel.sleep(200)).toThrow("sleep-in-atomic");
  });
});

describe("a mistake in the test", () => {
  it("names the line at which a call is blocked, and leaves the kernel usable", () => {
    const kernel = boot();
    kernel.insmod("modules/mailbox.ts");
    expect(() => kernel.read("/dev/mailbox")).toThrow(/blocked, .* at modules\/mailbox.ts:\d+/);
    kernel.write("/dev/mailbox", "kept");
    expect(kernel.read("/dev/mailbox")).toBe("kept");
    kernel.halt();
  });

  it("is not lost in a task that nobody waits for", () => {
    const test = scenario((kernel) => kernel.spawn((sys) => sys.read("/dev/absent")));
    expect(test).toThrow("ENOENT: open /dev/absent");
  });

  it.for([
    [
      "yield* before it",
      (kernel) =>
        kernel.spawn(function* (sys) {
          sys.sleep(1);
        }),
    ],
    ["cannot wait through `kernel`", (kernel) => kernel.spawn(() => kernel.sleep(1))],
    ["cannot be async", async () => {}],
    ["plain function", function* () {}],
    ["No such file or directory", (kernel) => kernel.insmod("./absent.ts")],
    ["module.ts:1:1: error: syntax error", (kernel) => kernel.insmod({ source: "let 1" })],
    ["number of milliseconds", (kernel) => kernel.sleep("1s")],
    ["string or a typed array", (kernel) => kernel.write("/dev/null", 5)],
    ["userStruct()", (kernel) => kernel.ioctl("/dev/null", 1, { a: 1 })],
    ["no end of file", (kernel) => kernel.cat("/dev/zero")],
    ["bad option cpus", () => boot({ cpus: 0 })],
    ["bad option race", () => boot({ race: true })],
    ['no field "b"', () => userStruct({ a: "u8" }, { b: 1 })],
  ])("is told: %s", ([message, body]) => {
    expect(scenario(body)).toThrow(message);
  });
});

describe("a task that catches everything", () => {
  function* retries(sys) {
    for (;;) {
      try {
        yield* sys.read("/dev/test");
      } catch {}
    }
  }

  it("is ended by SIGKILL, so the kernel can halt", () => {
    const kernel = withDevice("read: () => (msleep_interruptible(1000) ? -EINTR : 0)");
    const [killed, left] = [kernel.spawn(retries), kernel.spawn(retries)];
    kernel.settle();
    killed.signal("SIGKILL");
    expect(() => killed.wait()).toThrow("task1 was killed");
    kernel.halt();
    expect(left.state).toBe("done");
  });

  it("is ended by an oops", () => {
    using kernel = withDevice("read() { return [null][0].size; }");
    const task = kernel.spawn(retries);
    expect(kernel.expectFinding("null-dereference", () => task.wait()).count).toBe(1);
  });
});

describe("calls", () => {
  it("pass parameters, and name the caller as the real tool does", () => {
    const kernel = boot();
    const source = moduleText(`const on = module_param(bool, false, 0), n = module_param(int, 0, 0);
      export default defineModule({ name: "my-test", license: "GPL", params: { on, n }, exit() {},
        init() { pr_info("%s %d %d\\n", current.comm, on.value ? 1 : 0, n.value); } });`);
    expect(kernel.insmod({ source }, { on: true, n: -3 })).toBe("my_test");
    expect(kernel.dmesg({ clear: true })).toEqual(["insmod 1 -3"]);
    expect(kernel.dmesg()).toEqual([]);
  });

  it("pass a parameter that has spaces whole", () => {
    using kernel = boot();
    kernel.insmod("modules/hello.ts", { who: "Ada Lovelace" });
    expect(kernel.dmesg()).toEqual([expect.stringContaining("hello, Ada Lovelace")]);
  });

  it("copy a typed array in and out of an ioctl", () => {
    const kernel = withDevice(`unlocked_ioctl(_f, _c, arg) {
      const p = cast(u32, u64_to_user_ptr(arg)), n = variable(u32);
      return get_user(n, p) || put_user(n.value + 1, p); }`);
    const words = new Uint32Array([7, 41]);
    kernel.ioctl("/dev/test", 0x6b01, words.subarray(1));
    expect([...words]).toEqual([7, 42]);
    expect(() => kernel.ioctl("/dev/test", 0x6b01, words, { badAddress: true })).toThrow("EFAULT");
  });

  it("keep a mapping between them, and share its pages with another task", () => {
    using kernel = boot();
    kernel.insmod("modules/sparse_map.ts");
    const address = kernel.mmap("/dev/sparse_map", 4096, { offset: 8192 });
    const other = kernel.spawn(function* (sys) {
      yield* sys.store(yield* sys.mmap("/dev/sparse_map", 4096, { offset: 8192 }), "hi");
    });
    other.wait();
    expect([...kernel.load(address, 2)]).toEqual([104, 105]);
    kernel.munmap(address, 4096);
    expect(() => kernel.load(address, 1)).toThrow("SIGSEGV");
  });

  it("sleep for longer than a blocked call would be waited for", () => {
    using kernel = boot();
    const task = kernel.spawn(function* (sys) {
      for (let hour = 0; hour < 3; hour++) yield* sys.sleep(3600e3);
    });
    task.wait();
    expect(Math.round(kernel.now / 3600e3)).toBe(3);
  });

  it("fail a registration", () => {
    using kernel = boot();
    kernel.failRegistration();
    expect(() => kernel.insmod("modules/geiger.ts")).toThrow("ENOMEM: insmod");
    expect(kernel.insmod("modules/geiger.ts")).toBe("geiger");
  });

  it("reach a chip that answers with an interrupt", () => {
    using kernel = boot();
    kernel.plug({ space: "port", start: 0x300, size: 1, write: () => kernel.irq(64) });
    const source = moduleText(`const done = DECLARE_COMPLETION();
      function init() {
        request_irq(64, () => { complete(done); return IRQ_HANDLED; }, 0, "chip", null);
        outb(1, 0x300);
        pr_info("answered: %d\\n", wait_for_completion_timeout(done, HZ) > 0 ? 1 : 0);
      }
      function exit() { free_irq(64, null); }`);
    kernel.insmod({ source });
    expect(kernel.dmesg()).toEqual(["answered: 1"]);
  });
});
