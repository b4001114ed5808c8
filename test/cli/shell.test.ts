import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { Readable } from "node:stream";
import { describe, expect, it } from "vitest";
import { Interpreter } from "../../src/cli/shell/interpreter.ts";
import { linesOfInput, runScript } from "../../src/cli/shell/script.ts";
import { HOST_COMMANDS } from "../../src/cli/table.ts";
import { Shell, temporaryFolder } from "../support/shell.ts";

async function script(text: string, signal = new AbortController().signal) {
  const shell = new Shell();
  const stream = { isTerminal: false, colour: false };
  const printed = { out: "", err: "" };
  const terminal = {
    ...{ cwd: shell.cwd, signal, stdin: stream, stdout: stream, stderr: stream },
    out: async (data) => void (printed.out += Buffer.from(data).toString("latin1")),
    err: (message) => void (printed.err += message),
    input: async () => Buffer.alloc(0),
  };
  const run = async (argv, own) => {
    const { input, ...rest } = own;
    const bytes = argv[0] === "write" ? (await input(1 << 24)).toString("latin1") : "";
    return (await shell.run([...argv], { ...rest, input: bytes })).status;
  };
  const interpreter = new Interpreter(terminal, run, (name) => name in HOST_COMMANDS);
  const status = await runScript(interpreter, text.split("\n"), signal);
  return { status, ...printed };
}

describe("kmod shell", () => {
  it("redirects to and from the kernel's files", async () => {
    const result = await script(`sudo kmod modprobe motd
      echo 'back  at' "noon" > /proc/motd/text; cat /proc/motd/text
      printf '%s-%02x\\n' a 10 >>/proc/motd/text
      write /proc/motd/text < /proc/motd/text && cat /proc/motd/text /proc/motd/edits`);
    expect(result).toEqual({ status: 0, out: "back  at noon\na-0a\n3\n", err: "" });
  });

  it.each([
    ["echo a#b # comment", "a#b\n"],
    ["echo 2 > /dev/null; echo -n x", "x"],
    ["echo -e 'a\\x00\\377'", "a\0\xff\n"],
    ["echo 'one\ntwo' \\\n  three", "one\ntwo three\n"],
    ["x=5; echo $x \"$x- <\" '$x' \\$x $unset_name.", "5 5- < $x $x .\n"],
    ["false || echo $?; true && echo yes || echo no", "1\nyes\n"],
    ["\ufeffecho crlf\r\n", "crlf\n"],
    ["cat /nope 2>&1 | tr a-z A-Z", "KMOD CAT: /NOPE: NO SUCH FILE OR DIRECTORY\n"],
    ["cat /dev/zero | head -c 2", "\0\0"],
  ])("reads %j as sh does", async (text, out) => {
    expect(await script(text)).toEqual({ status: 0, out, err: "" });
  });

  it.each([
    ["cat /nope\necho on", 1, "on\n"],
    ["set -e\ncat /nope\necho on", 1, ""],
    ["cat /nope || echo caught", 0, "caught\n"],
    ["cat /nope\nexit 0\necho on", 0, ""],
    ["echo x > /dev/full", 1, ""],
    ["cat /nope &\nwait", 1, ""],
    ["cat /dev/zero > /dev/zero", 1, ""],
  ])("gives %j the status of its first failure", async (text, status, out) => {
    expect(await script(text)).toMatchObject({ status, out });
  });

  it.each([
    ["echo ok\necho 'open", "line 2: the input ends inside a ' quote"],
    ["echo >", "line 1: a file must follow >"],
    ["echo $(lsmod)", "$( needs a real shell"],
    ["for i in 1 2", '"for" needs a real shell'],
    ["; lsmod", "a command is missing"],
  ])("names what is wrong with %j", async (text, cause) => {
    expect(await script(text)).toMatchObject({ status: 2, err: expect.stringContaining(cause) });
  });

  it("wakes a job that is blocked, and kills another", async () => {
    const result = await script(`modprobe mailbox
      read /dev/mailbox 100 &
      settle 1; echo wake > /dev/mailbox; wait
      read /dev/mailbox 100 &
      settle 1; jobs; kill $!; rmmod mailbox`);
    expect(result).toEqual({
      status: 0,
      out: "wake\n[2] Running  read /dev/mailbox 100\n",
      err: "",
    });
  });

  it("interrupts the jobs that outlast the script", async () => {
    const { err } = await script("modprobe mailbox\ncat /dev/mailbox &");
    expect(err).toBe("kmod shell: interrupting [1] cat /dev/mailbox\n");
  });

  it("stops at an interrupt, even in a blocked command", async () => {
    const result = await script(
      "modprobe mailbox\ncat /dev/mailbox; echo on",
      AbortSignal.timeout(2000),
    );
    expect(result).toMatchObject({ status: 130, out: "" });
  });

  it("runs standard input in the kernel that other commands see", () => {
    const env = { ...process.env, KMOD_HOME: temporaryFolder() };
    const kmod = (args: string[], input = "") =>
      spawnSync(process.execPath, [resolve("bin/kmod"), ...args], { env, input, encoding: "utf8" });
    const ran = kmod(["shell"], "modprobe mailbox\necho hi > /dev/mailbox\nrmmod nothing\n");
    const read = kmod(["shell", "-c", "read /dev/mailbox 9; halt"]);
    expect([ran.status, read.status, read.stdout]).toEqual([1, 0, "hi\n"]);
  });
});

// No path here is on a real machine, and nor is its folder.
describe("a kernel's path in a pipeline", () => {
  it.each([
    ["echo a | sudo tee /proc/motd/text", "a\na\n"],
    ["echo a | tee -a //proc/./motd/text > /dev/null", "a\n"],
    ["echo a | /usr/bin/tee -- /tmp/../proc/motd/text | tr a b", "b\na\n"],
  ])("is written by %j", async (line, out) => {
    const result = await script(`modprobe motd\n${line}\ncat /proc/motd/text`);
    expect(result).toEqual({ status: 0, out: expect.stringContaining(out), err: "" });
  });

  it("is written by tee beside the user's own file", async () => {
    const copy = join(temporaryFolder(), "copy");
    const { out } = await script(
      `modprobe motd; echo a | tee ${copy} /proc/motd/text; cat /proc/motd/text`,
    );
    expect([out, readFileSync(copy, "utf8")]).toEqual(["a\na\n", "a\n"]);
  });

  it.each([
    "echo 1 | dd of=/sys/absent/x",
    "echo 1 | sudo sh -c 'cat >/sys/absent/x'",
    "echo 1 | sh -c 'echo 1 > /sys/absent/x'",
    "echo 1 | env tee /sys/absent/x",
    "echo 1 | sort -o/sys/absent/x",
    "echo 1 | sort --output=../../../../../../../../sys/absent/x",
    "echo 1 | cp /dev/stdin /sys/absent/x",
    "echo 1 | grep 1 /sys/absent/x",
    "echo 1 | sed 'w /sys/absent/x'",
    `echo 1 | awk '{ print > "/sys/absent/x" }'`,
    "echo /sys/absent/x | xargs touch",
    "echo 'echo 1 > /sys/absent/x' | sudo sh",
    "run -- touch /sys/absent/x",
  ])("is kept from the real program in %j", async (line) => {
    expect(await script(line)).toEqual({
      status: 2,
      out: "",
      err: expect.stringContaining("would be given your real machine's /sys/absent/x"),
    });
  });

  it("is seen through a link", async () => {
    const link = join(temporaryFolder(), "link");
    symlinkSync("/sys/absent", link);
    expect((await script(`echo 1 | dd of=${link}/x`)).err).toContain("machine's /sys/absent/x");
  });

  it.each([
    "grep /dev/absent",
    "grep -m 1 -e /sys/absent -e /dev/absent",
    "awk '/dev/ { print }'",
    "sed -n /dev/p",
    "xargs echo",
    "xargs",
    "sort - /dev/null",
  ])("is only text to %j", async (program) => {
    const result = await script(`echo /dev/absent/x | ${program}`);
    expect(result).toEqual({ status: 0, out: "/dev/absent/x\n", err: "" });
  });
});

describe("a script on standard input", () => {
  const text = "echo é\r\n\r\necho two";
  it.each([
    ["UTF-8", Buffer.from(`\ufeff${text}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16 with no mark", Buffer.from(text, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(text, "latin1")],
  ])("is read in %s, however it is cut up", async (_, bytes) => {
    for (const chunks of [[bytes], Array.from(bytes, (byte) => Buffer.of(byte))]) {
      const lines = await Readable.from(linesOfInput(Readable.from(chunks))).toArray();
      expect(lines).toEqual(["echo é", "", "echo two"]);
    }
  });
});
