import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatCommand } from "../../src/user/command.ts";
import { device, Shell } from "../support/shell.ts";

describe("ioctl", () => {
  const driver = device(
    `unlocked_ioctl(_file, cmd, arg) {
      if (cmd !== SHOUT) { pr_info("%d %lu\\n", arg < 0 ? -1 : 1, arg); return 0; }
      const asked = variable(request);
      if (copy_from_user(asked, u64_to_user_ptr(arg), sizeof(request))) return -EFAULT;
      return copy_to_user(u64_to_user_ptr(asked.text), "HEY", asked.length) ? -EFAULT : 7;
    }`,
    `const request = struct({ length: u8, text: u64 });
    const SHOUT = _IOW("t", 1, request);`,
  );

  it("finds a constant by name, and prints back what a ptr field points to", async () => {
    const shell = new Shell();
    await shell.load(driver);
    expect(await shell.ok("ioctl /dev/test SHOUT u8:2 ptr:hello")).toBe("7\nu8:2\nptr:HEllo\n");
    const { status, err } = await shell.run("ioctl /dev/test SHOOT");
    expect([status, err]).toEqual([2, expect.stringContaining("did you mean SHOUT?")]);
  });

  it("passes an integer with its top bit set as an unsigned long", async () => {
    const shell = new Shell();
    await shell.load(driver);
    await shell.ok(
      "ioctl /dev/test 0x7400 0xffffffffffffffff",
      "ioctl /dev/test 0x7400 0xffffffff",
    );
    expect(await shell.ok("dmesg -t")).toBe("1 18446744073709551615\n1 4294967295\n");
  });
});

describe("write", () => {
  it("ends with a finding when the driver keeps returning 0", async () => {
    const shell = new Shell();
    await shell.load(device("write() {\nreturn 0;\n}"));
    const { status, err } = await shell.run("write /dev/test x");
    expect(status).toBe(3);
    expect(err).toMatch(/^error\[endless-write\].*\n\n {2}test.ts:3:1: returned here\n/);
    expect(await shell.ok("write --once /dev/test x")).toBe("0\n");
  });

  it("refuses more than it can pass, and writes none of it", async () => {
    const input = "x".repeat(16 * 1024 * 1024 + 1);
    const { status, err } = await new Shell().run("write /dev/null", { input });
    expect([status, err]).toEqual([2, expect.stringContaining("16 MiB")]);
  });

  it("is formatted as a line from which a shell gets the same bytes", () => {
    const byte = fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code));
    const data = fc.oneof(
      fc.string({ unit: byte }),
      fc.string(),
      fc.constantFrom("A".repeat(99), "\0".repeat(99), "-n\n"),
    );
    const samples = fc.sample(data, { seed: 1, numRuns: 60 });
    const kmod = `kmod() { if [ "$2" = -n ]; then printf %s "$4"; elif [ $# = 3 ]; then printf '%s\\n' "$3"; else cat; fi; }`;
    const lines = samples.map((data) => formatCommand({ verb: "write", file: "/dev/x", data }));
    const printed = execFileSync("sh", ["-c", [kmod, ...lines].join("\n")], { encoding: "latin1" });
    expect(printed).toBe(samples.join(""));
  });
});

describe("cat", () => {
  it("waits for a reader that does not drain, and keeps nobody else waiting", async () => {
    const shell = new Shell();
    const interrupt = new AbortController();
    let printed = 0;
    const out = (bytes) => new Promise(() => (printed += bytes.length));
    const cat = shell.run("cat /dev/zero", { out, signal: interrupt.signal });
    await shell.ok("settle", "sleep 1s");
    expect(printed).toBe(1024 * 1024);
    interrupt.abort();
    expect((await cat).status).toBe(137);
  });
});

it("gives the lowest free fd:N", async () => {
  const shell = new Shell();
  const opens = ["open /dev/null", "open /dev/null"];
  expect(await shell.ok(...opens, "close fd:3", ...opens)).toBe("fd:3\nfd:4\nfd:3\nfd:5\n");
  expect((await shell.run("read fd:9 1")).err).toBe("kmod read: fd:9: Bad file descriptor\n");
});

it("lists as JSON and as a tree", async () => {
  const shell = new Shell();
  await shell.ok("mknod /tmp/a c 1 3", "mknod /tmp/b b 8 0");
  expect((await shell.json("ls /tmp"))[0]).toEqual({
    name: "a",
    mode: "crw-r--r--",
    size: 0,
    major: 1,
    minor: 3,
  });
  expect(await shell.ok("tree /tmp")).toBe("/tmp\n├── a (1,3)\n└── b (8,0)\n");
});

it("shows where a blocked call waits, and what a module has allocated", async () => {
  const shell = new Shell();
  await shell.load(
    device(
      "read() { mutex_lock(lock);\nssleep(999); return 0; }",
      "const lock = DEFINE_MUTEX(); kmalloc(100, GFP_KERNEL);",
    ),
  );
  void shell.run("read /dev/test 1");
  expect(await shell.ok("settle 1", "ps")).toMatch(/^\d+ +D +kmod +test.ts:3 .* lock$/m);
  expect(await shell.ok("mem modules.test.requested")).toBe("100\n");
  expect((await shell.run("mem memory.fre")).err).toContain("did you mean memory.free?");
});

it("blames irq for a bug in the handler", async () => {
  const shell = new Shell();
  await shell.load('function init() { return request_irq(64, () => null.x, 0, "test", null); }');
  expect(await shell.run("irq 64")).toMatchObject({
    status: 3,
    err: expect.stringContaining("null-dereference"),
  });
  expect(await shell.ok("gpio set 3 1", "gpio get 3")).toBe("1\n");
});
