// What only real processes show: starting, sharing, killing and leaving.
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { encodeFrame, Frame, frameReader } from "../../src/host/protocol.ts";
import { moduleText } from "../support/machine.ts";
import { device, temporaryFolder } from "../support/shell.ts";

const bin = new URL("../../bin", import.meta.url).pathname;

function setUp({ home = "home", ...variables } = {}) {
  const cwd = temporaryFolder();
  const KMOD_HOME = join(cwd, home);
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}`, KMOD_HOME, ...variables };
  /** Ends only when the shell's pipes close, so it would hang if the host held them. */
  async function sh(script: string) {
    const child = spawn("sh", ["-c", script], { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
    const [out, err] = [child.stdout, child.stderr].map(async (stream) =>
      (await stream.toArray()).join(""),
    );
    const [status] = await once(child, "close");
    return { status, out: await out, err: await err };
  }
  onTestFinished(() => sh("kmod halt"));
  const pid = async () => JSON.parse((await sh("kmod status --json")).out).pid;
  const write = (body: string) => fs.writeFileSync(join(cwd, "test.ts"), moduleText(body));
  return { sh, pid, write, home: KMOD_HOME, socket: join(KMOD_HOME, "socket") };
}

describe("the host", () => {
  it("is shared by commands that start together, in a home with a long path", async () => {
    const { sh, home } = setUp({ home: "long".repeat(40) });
    const { out } = await sh("for i in 1 2 3 4 5 6; do kmod open /dev/null & done | sort");
    expect(out).toBe("fd:3\nfd:4\nfd:5\nfd:6\nfd:7\nfd:8\n");
    for (const name of ["", "socket", "journal"]) {
      expect(fs.statSync(join(home, name)).mode & 0o077).toBe(0);
    }
  });

  it("is not left running by wrong usage, status or halt", async () => {
    const { sh, socket } = setUp();
    for (const line of ["kmod read", "kmod status", "kmod boot; kmod halt"]) {
      await sh(line);
      expect(fs.existsSync(socket), line).toBe(false);
    }
  });

  it("tells a waiting client that it was killed, and is rebuilt past its stale socket", async () => {
    const { sh, pid } = setUp();
    await sh("kmod modprobe mailbox; kmod open /dev/mailbox");
    const waiting = await sh(`kmod read fd:3 9 & kmod settle 1; kill -9 ${await pid()}; wait $!`);
    expect(waiting).toMatchObject({
      status: 1,
      err: expect.stringContaining("the host was killed"),
    });
    expect(await sh("kmod write fd:3 hi; kmod read fd:3 9")).toEqual({
      status: 0,
      out: "hi\n",
      err: "kmod: the host had died; recovered its kernel from the journal\n",
    });
  });

  it("loses no acknowledged input to kills at odd moments", async () => {
    const { sh, pid } = setUp();
    let acknowledged = "";
    for (const delay of [0.11, 0.23, 0.31]) {
      await sh("kmod boot");
      const loop = `for i in 1 2 3 4; do kmod open /dev/null; done`;
      acknowledged += (await sh(`(sleep ${delay}; kill -9 ${await pid()}) & ${loop}; wait`)).out;
    }
    const handles = acknowledged.trim().split("\n");
    expect(new Set(handles).size).toBe(handles.length);
    expect((await sh(`kmod cat ${handles.join(" ")}`)).status).toBe(0);
  });

  it("leaves when nothing is loaded, and keeps the log for the next command", async () => {
    const { sh, socket } = setUp({ KMOD_IDLE_SECONDS: "0.2" });
    await sh("kmod modprobe hello; kmod rmmod hello");
    await vi.waitUntil(() => !fs.existsSync(socket), { timeout: 20_000 });
    expect(await sh("kmod dmesg -t")).toMatchObject({
      out: expect.stringContaining("goodbye"),
      err: "",
    });
  });

  it("carries on when the journal can grow no more", async () => {
    const { sh } = setUp();
    await sh("(ulimit -f 2; kmod boot)");
    expect((await sh("kmod modprobe mailbox")).err).toContain("recovery is off");
    expect(await sh("kmod write /dev/mailbox hi; kmod read /dev/mailbox 9")).toEqual({
      status: 0,
      out: "hi\n",
      err: "",
    });
  });

  it.runIf(process.platform === "linux")(
    "is named when it is stopped, and can be halted",
    async () => {
      const { sh, pid, socket } = setUp();
      await sh("kmod modprobe mailbox");
      const host = await pid();
      const refused = await sh(
        `kill -STOP ${host}; kmod status & kmod rmmod mailbox; s=$?; wait; exit $s`,
      );
      const after = await sh(`kill -CONT ${host}; kmod lsmod`);
      expect(refused.status).toBe(1);
      expect(refused.err.split(`the host (pid ${host}) is stopped`)).toHaveLength(3);
      expect(after.out).toContain("mailbox");
      expect((await sh(`kill -STOP ${host}; kmod halt`)).status).toBe(0);
      expect(fs.existsSync(socket)).toBe(false);
    },
  );

  it("refuses a home that others can write", async () => {
    const { sh, home } = setUp();
    fs.mkdirSync(join(home, "papers"), { recursive: true });
    fs.chmodSync(home, 0o777);
    expect(await sh("kmod lsmod")).toMatchObject({
      status: 1,
      err: expect.stringContaining("written by others"),
    });
  });

  it.runIf(process.getuid() === 0)("refuses another user's home", async () => {
    const { sh, home } = setUp();
    fs.mkdirSync(home, { mode: 0o700 });
    fs.chownSync(home, 12345, 12345);
    expect(await sh("kmod lsmod")).toMatchObject({
      status: 1,
      err: expect.stringContaining("another user"),
    });
  });
});

describe("the protocol", () => {
  async function send(socket: string, bytes: Uint8Array, end = true) {
    const connection = connect(socket).on("error", () => {});
    const answer = [];
    connection.on("data", (chunk) => answer.push(chunk));
    connection[end ? "end" : "write"](bytes);
    await new Promise((resolve) => connection.on("close", resolve));
    return Buffer.concat(answer).toString();
  }

  it("is read alike however the stream is cut up", () => {
    const frames = fc.array(fc.tuple(fc.nat(255), fc.uint8Array({ maxLength: 20 })));
    const property = fc.property(frames, fc.integer({ min: 1, max: 30 }), (sent, step) => {
      const bytes = Buffer.concat(sent.map(([type, payload]) => encodeFrame(type, payload)));
      const received = [];
      const read = frameReader((type, payload) => received.push([type, new Uint8Array(payload)]));
      for (let at = 0; at < bytes.length; at += step) read(bytes.subarray(at, at + step));
      expect(received).toEqual(sent);
    });
    fc.assert(property, { seed: 1 });
  });

  it("survives nonsense, and hangs up on a frame that is too big", async () => {
    const { sh, pid, socket } = setUp();
    await sh("kmod boot");
    const before = await pid();
    const framed = fc.tuple(fc.nat(8), fc.json()).map(([type, json]) => encodeFrame(type, json));
    for (const bytes of fc.sample(fc.oneof(fc.uint8Array(), framed), { seed: 1, numRuns: 200 })) {
      expect(await send(socket, bytes)).toBe("");
    }
    await send(socket, Buffer.from([Frame.request, 255, 255, 255, 255]), false);
    expect(await pid()).toBe(before);
  });

  it("lets another build halt a kernel that is in use, but not use it", async () => {
    const { sh, socket } = setUp();
    await sh("kmod modprobe hello");
    const stream = { isTerminal: false, colour: false };
    const request = { build: "other", cwd: "/", stdin: stream, stdout: stream, stderr: stream };
    const ask = (verb) =>
      send(socket, encodeFrame(Frame.request, JSON.stringify({ ...request, argv: [verb] })), false);
    expect(await ask("lsmod")).toContain("another build of kmod");
    await ask("halt");
    expect(fs.existsSync(socket)).toBe(false);
  });
});

describe("a module that runs away", () => {
  it.for([
    ["sticks in a regular expression", '/^(a+)+$/.test("a".repeat(60) + "!");', "stuck here"],
    ["grows one in huge steps", "for (;;) kept.push(new Array(2e6).fill(0));", "running here"],
    ["grows an array without end", "for (;;) kept.push(new Array(100).fill(0));", "stored here"],
    [
      "grows a local list",
      "for (let list = null; ; ) list = { list, room: new Array(100) };",
      "running here",
    ],
  ])("and %s is named at its line, and the kernel survives", async ([, line, label]) => {
    const { sh, write } = setUp();
    write(device(`write() {\n${line}\nreturn 1; }`, "const kept = [];"));
    await sh("kmod modprobe mailbox; kmod write /dev/mailbox kept; kmod insmod test.ts");
    const { status, err } = await sh("kmod write /dev/test x");
    expect([status, err]).toEqual([3, expect.stringMatching(`test.ts:3:\\d+: ${label}`)]);
    expect(await sh("kmod rmmod test; kmod read /dev/mailbox 9")).toEqual({
      status: 0,
      out: "kept\n",
      err: "",
    });
  });

  const STORED = { label: "stored here", line: 2 };
  const hoard = "function hoard() {\nkept.push(new Array(1e5).fill(0));\n}";
  it.for([
    [
      "a thread that sleeps",
      `function work() { for (;;) { hoard(); msleep(10); } }
      function init() { kthread_run(work, null, "hoarder"); return 0; }`,
      "kmod sleep 600",
    ],
    [
      "a local of a thread that sleeps",
      `function work() { for (let list; ; msleep(10)) list = { list, room: new Array(1e5) }; }
      function init() { kthread_run(work, null, "hoarder"); return 0; }`,
      "kmod sleep 600",
      { label: "running here", line: 4 },
    ],
    [
      "a timer",
      `const timer = variable(timer_list);
      function ring() { mod_timer(timer, jiffies + 1); hoard(); }
      function init() { timer_setup(timer, ring, 0); mod_timer(timer, jiffies + 1); return 0; }`,
      "kmod sleep 600",
    ],
    [
      "one write after another",
      device("write(f, b, n) { for (let i = 0; i < 80; i++) hoard(); return n; }"),
      "while kmod write /dev/test x; do :; done",
    ],
  ])("slowly, in %s, is named at its line too", async ([, rest, script, site = STORED]) => {
    const { sh, write, pid } = setUp();
    write(`const kept = []; ${hoard}\n${rest}`);
    await sh("kmod boot --clock manual; kmod modprobe mailbox; kmod write /dev/mailbox kept");
    const before = await pid();
    await sh(`kmod insmod test.ts; ${script}`);
    expect(await pid()).toBe(before);
    const { out } = await sh(`kill -9 ${before}; kmod findings --json`);
    expect(JSON.parse(out).findings).toMatchObject([{ kind: "runaway", sites: [site] }]);
    expect((await sh("kmod read /dev/mailbox 9")).out).toBe("kept\n");
  });
});

it("ends quietly when its pipe closes, and closes the file", async () => {
  const { sh } = setUp();
  expect(await sh("kmod cat /dev/zero | head -c 3000000 | wc -c")).toMatchObject({
    out: expect.stringMatching(/^ *3000000\n$/),
    err: "",
  });
  expect(
    JSON.parse((await sh("kmod ps --json")).out).filter(({ kind }) => kind === "user"),
  ).toEqual([]);
});

it("runs a program with a private kernel, and exits 3 if that leaves findings", async () => {
  const { sh, write, socket } = setUp();
  write("function init() { null.x; }");
  expect(await sh("kmod run --seed 4 -- sh -c 'kmod status --json; exit 5'")).toMatchObject({
    status: 5,
    out: expect.stringContaining('"seed": 4'),
  });
  expect(await sh("kmod run -- sh -c 'kmod insmod test.ts 2>/dev/null; true'")).toMatchObject({
    status: 3,
    err: expect.stringContaining("null-dereference"),
  });
  expect((await sh("kmod run -- no-such-program")).status).toBe(127);
  expect(fs.existsSync(socket)).toBe(false);
});
