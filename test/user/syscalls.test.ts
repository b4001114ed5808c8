// The command line and "kmod/testing", side by side on the same driver.
import { describe, expect, it } from "vitest";
import { boot } from "../../src/testing.ts";
import { moduleText } from "../support/machine.ts";
import { device, Shell } from "../support/shell.ts";

async function bothWith(body: string) {
  const shell = new Shell();
  await shell.load(body);
  const kernel = boot();
  kernel.insmod({ source: moduleText(body) });
  return { shell, kernel };
}

describe("the command line and kmod/testing", () => {
  it("truncate on a write by default, and only when asked, respectively", async () => {
    const { shell, kernel } = await bothWith(
      device(
        `open(inode, file) { seen += (file.f_flags & (O_TRUNC | O_APPEND)).toString(8) + " "; return 0; },
        write: (file, from, count) => count,
        unlocked_ioctl() { pr_info("%s\\n", seen.trim()); return 0; }`,
        'let seen = "";',
      ),
    );
    await shell.ok("write /dev/test a", "write -a /dev/test a", "ioctl /dev/test 0x6b01");
    expect(await shell.ok("dmesg")).toMatch(/ 1000 2000 0\n$/);

    kernel.write("/dev/test", "a");
    kernel.write("/dev/test", "a", { truncate: true });
    kernel.write("/dev/test", "a", { append: true });
    kernel.ioctl(kernel.open("/dev/test", { truncate: true }), 0x6b01);
    expect(kernel.dmesg().at(-1)).toBe("0 1000 2000 1000");
  });

  it("follow a short write with another, and give its count, respectively", async () => {
    const { shell, kernel } = await bothWith(
      device('write(file, from, count) { pr_info("offered %zu\\n", count); return 1; }'),
    );
    await shell.ok("write -n /dev/test abc");
    expect((await shell.ok("dmesg")).match(/(?<=offered )\d/g)).toEqual(["3", "2", "1"]);
    expect(kernel.write("/dev/test", "abc")).toBe(1);
    expect(kernel.dmesg().filter((line) => line.includes("offered"))).toEqual(["offered 3"]);
  });

  it("both name an ioctl by the module's constant, or else by Linux's", async () => {
    const { shell, kernel } = await bothWith(
      device("unlocked_ioctl: (file, cmd) => cmd & 0xffff", "const EVIOCGID = 0x6b07;"),
    );
    for (const [name, request] of Object.entries({ EVIOCGID: 0x6b07, EVIOCGVERSION: 0x4501 })) {
      expect(await shell.ok(`ioctl /dev/test ${name}`)).toBe(`${request}\n`);
      expect(kernel.ioctl("/dev/test", name)).toBe(request);
    }
    const message =
      "no loaded module has a constant named EVIOCGVERSON (did you mean EVIOCGVERSION?)";
    expect((await shell.run("ioctl /dev/test EVIOCGVERSON")).err).toContain(message);
    expect(() => kernel.ioctl("/dev/test", "EVIOCGVERSON")).toThrow(message);
  });

  it("boot with up to 16 GiB, and 64 GiB, respectively", async () => {
    const shell = new Shell();
    expect((await shell.run("boot --memory 17G")).status).toBe(2);
    await shell.ok("boot --memory 16G");
    expect(await shell.ok("cat /proc/meminfo")).toMatch(/MemTotal: +16777216 kB/);
    expect(boot({ memory: 2 ** 36 }).cat("/proc/meminfo")).toMatch(/MemTotal: +67108864 kB/);
    expect(() => boot({ memory: 2 ** 36 + 1 })).toThrow("bad option memory");
  });
});
