// Each runs as an ordinary user, so a call that did get through would be refused, or would change
// only what the test has made.
import { existsSync, lstatSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Workplace } from "../support/unprivileged.ts";

const NAME = `kmod-test-${process.pid}`;

describe.runIf(process.platform === "linux")("the real machine", () => {
  it("gets no file that is made in /dev, by any way of spelling its path", async () => {
    const place = new Workplace();
    const script = `ln -s /dev devices; ln -s devices/${NAME}-2 dangling
      mknod /dev/${NAME}-1 c 1 3; echo 2 > dangling; echo 3 > /tmp/../dev/shm/../${NAME}-3
      echo 4 > /proc/self/root/dev/${NAME}-4; (cd /dev; mkdir ${NAME}-5; echo 5 > ${NAME}-5/file)
      ls /dev | grep -c ${NAME}; cat /dev/${NAME}-[1-4] /dev/${NAME}-5/file; rm -r /dev/${NAME}-*`;
    expect(await place.inside(script)).toBe("5\n2\n3\n4\n5\n");
    expect(existsSync(`/dev/${NAME}-1`)).toBe(false);
  });

  it("gets no device node in an ordinary folder", async () => {
    const place = new Workplace();
    expect(await place.inside("mknod zeros c 1 5; test -c zeros && od -An -N2 -tx1 zeros")).toBe(
      " 00 00\n",
    );
    expect(lstatSync(`${place.folder}/zeros`).isSymbolicLink()).toBe(true);
  });

  it("keeps the mode of a real terminal that the user owns, by path and by descriptor", async () => {
    const script = `import os
_, terminal = os.openpty()
for target in (os.ttyname(terminal), terminal, f"/proc/self/fd/{terminal}"):
    try: os.chmod(target, 0o600); print("changed")
    except PermissionError: print("refused")`;
    const place = new Workplace(undefined, { "chmod.py": script });
    expect(await place.outside("python3 chmod.py")).toBe("changed\n".repeat(3));
    expect(await place.inside("python3 chmod.py")).toBe("refused\n".repeat(3));
  });

  it("hears no module call and no log call", async () => {
    const numbers = process.arch === "x64" ? "175, 313, 176, 103" : "105, 273, 106, 116";
    const script = `import ctypes\nfor number in (${numbers}): print(ctypes.CDLL(None).syscall(number, -1, 0, 0))`;
    const output = await new Workplace(undefined, { "calls.py": script }).inside(
      "python3 -u calls.py",
    );
    const refused = [...output.matchAll(/(\w+)\(\) would reach the real kernel.*\n-1\n/g)].map(
      ([, name]) => name,
    );
    expect(refused).toEqual(["init_module", "finit_module", "delete_module", "syslog"]);
  });

  it("has its tools replaced, wherever a script looks for them", async () => {
    const script =
      "/sbin/modprobe hello; /usr/sbin/lsmod | grep -c hello; /bin/dmesg -t | grep -ic 'hello, '; /sbin/rmmod hello";
    expect(await new Workplace().inside(script)).toBe("1\n1\n");
  });

  it("shows only the real files that programs need", async () => {
    const script = `ls -d /dev/null /dev/pts /proc/cpuinfo /proc/self/status | wc -l; echo a | cat /dev/stdin
      for path in /dev/console /proc/sysrq-trigger /sys/class/net; do test -e $path || echo absent; done`;
    expect(await new Workplace().inside(script)).toBe(`4\na\n${"absent\n".repeat(3)}`);
  });
});
