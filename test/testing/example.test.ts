// Tests as a user writes them: nothing here but vitest and "kmod/testing".
import { boot, scenario, userStruct } from "kmod/testing";
import { describe, expect, it } from "vitest";

const MAILBOX = "../../modules/mailbox.ts";

describe("the mailbox", () => {
  it(
    "wakes a blocked reader when a message arrives",
    scenario((kernel) => {
      kernel.insmod(MAILBOX);
      const reader = kernel.spawn((sys) => sys.read("/dev/mailbox"));
      kernel.settle();
      expect(reader.state).toBe("blocked");
      kernel.write("/dev/mailbox", "héllo");
      expect(reader.wait()).toBe("héllo");
    }),
  );

  it(
    "lets a signal end a read, after which the task goes on",
    scenario((kernel) => {
      kernel.insmod(MAILBOX);
      const reader = kernel.spawn(function* (sys) {
        try {
          return yield* sys.read("/dev/mailbox");
        } catch (error) {
          return `${error.code}, then ${yield* sys.read("/dev/mailbox")}`;
        }
      });
      kernel.settle();
      reader.signal();
      kernel.settle();
      kernel.write("/dev/mailbox", "this");
      expect(reader.wait()).toBe("EINTR, then this");
    }),
  );

  it(
    "is pinned by an open descriptor, which polls and does not block",
    scenario((kernel) => {
      kernel.insmod(MAILBOX);
      const fd = kernel.open("/dev/mailbox", { nonblock: true });
      expect(() => kernel.read(fd)).toThrow("EAGAIN");
      expect(kernel.poll(fd, { timeout: 500 })).toEqual([]);
      expect(kernel.now).toBeGreaterThanOrEqual(500);
      kernel.write(fd, new Uint8Array([0, 255]));
      expect(kernel.poll(fd)).toEqual(["IN"]);
      expect(kernel.readBytes(fd)).toEqual(new Uint8Array([0, 255]));
      expect(() => kernel.rmmod("mailbox")).toThrow("EAGAIN");
      kernel.close(fd);
      expect(() => kernel.close(fd)).toThrow("EBADF");
      kernel.rmmod("mailbox");
      expect(kernel.dmesg().at(-1)).toBe("mailbox: 1 delivered, 0 dropped");
    }),
  );

  it("counts messages in a struct, and survives a failed allocation", () => {
    const kernel = boot();
    kernel.insmod(MAILBOX);
    const fault = kernel.failAllocation(2);
    kernel.write("/dev/mailbox", "one");
    expect(fault.injected).toBe(false);
    expect(() => kernel.write("/dev/mailbox", "two")).toThrow("ENOMEM");
    expect(fault.injected).toBe(true);
    const stats = userStruct({ queued: "u16", delivered: "u64" }, { delivered: 9n });
    kernel.ioctl("/dev/mailbox", "MAILBOX_STATS", stats);
    expect(stats).toEqual({ queued: 1, delivered: 0n });
    kernel.halt();
  });
});

describe("hardware", () => {
  it(
    "toggles the LED once the button has stopped bouncing",
    scenario((kernel) => {
      kernel.insmod("modules/button.ts");
      for (const level of [1, 0, 1] as const) kernel.setGpio(17, level);
      expect(kernel.getGpio(4)).toBe(0);
      kernel.sleep(100);
      expect(kernel.getGpio(4)).toBe(1);
    }),
  );

  it(
    "writes to the registers of a chip that the test defines",
    scenario((kernel) => {
      const written = [];
      kernel.plug({
        start: 0xfe00_0000,
        size: 16,
        read: (offset) => (offset === 0 ? 0xadd0_0001 : 0),
        write: (offset, value) => void written.push([offset, value]),
      });
      kernel.insmod(new URL("../../modules/adder.ts", import.meta.url));
      kernel.write("/dev/adder", "40");
      expect(written.at(-1)).toEqual([4, 40]);
    }),
  );
});
