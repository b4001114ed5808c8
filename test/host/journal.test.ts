import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeHistory } from "../../src/host/history-text.ts";
import { Journal, MAX_JOURNAL_WORK } from "../../src/host/journal.ts";
import { Refusal } from "../../src/host/refusal.ts";
import { device, Shell } from "../support/shell.ts";

const RECOVERED = "kmod: the host had died; recovered its kernel from the journal\n";

async function withMail() {
  const shell = new Shell();
  await shell.ok(
    "modprobe mailbox",
    "write /dev/mailbox one",
    "open /dev/mailbox",
    "write fd:3 two",
  );
  return { shell, journal: join(shell.home, "journal") };
}

describe("after the host is killed", () => {
  it("the next command rebuilds the kernel, and says so", async () => {
    const { shell } = await withMail();
    shell.killHost();
    expect(await shell.run("read fd:3 9")).toEqual({ status: 0, out: "one\n", err: RECOVERED });
    shell.killHost();
    expect((await shell.run("read fd:3 9")).out).toBe("two\n");
  });

  it("racing threads and timers have the same past, to the microsecond", async () => {
    const shell = new Shell();
    await shell.load(
      device(
        'open() { pr_info("open at %d\\n", n); kthread_run(work, null, "racer"); return 0; }, read: () => 0',
        `let n = 0;
        function work() {
          for (let i = 0; i < 40; i++) {
            for (let j = 0; j < 3000; j++) n++;
            pr_info("%d\\n", n);
            if (i % 2) usleep_range(300, 400); else mdelay(30);
          }
          return 0;
        }`,
      ),
    );
    for (const pause of [0, 3, 11, 1]) await setTimeout(pause, await shell.ok("cat /dev/test"));
    const before = await shell.ok("dmesg");
    fs.rmSync(join(shell.cwd, "test.ts"));
    shell.killHost();
    const after = await shell.run("dmesg");
    expect(before.split("\n").length).toBeGreaterThan(20);
    expect([after.err, after.out.slice(0, before.length)]).toEqual([RECOVERED, before]);
  });

  it("a call that was blocked is gone, and takes nothing", async () => {
    const shell = new Shell();
    await shell.ok("modprobe mailbox");
    void shell.run("read /dev/mailbox 9");
    await shell.ok("settle 1");
    shell.killHost();
    await shell.run("write /dev/mailbox kept");
    expect(await shell.ok("read --nonblock /dev/mailbox 9", "rmmod mailbox")).toBe("kept\n");
  });

  it("a torn last record does no harm, and its unanswered input is not repeated", async () => {
    const { shell, journal } = await withMail();
    shell.killHost();
    fs.truncateSync(journal, fs.statSync(journal).size - 5);
    expect(await shell.run("cat --nonblock /dev/mailbox")).toMatchObject({ out: "one\n" });
    await shell.ok("write fd:3 three");
    shell.killHost();
    expect(await shell.run("read fd:3 9")).toEqual({ status: 0, out: "three\n", err: RECOVERED });
  });

  it("damage in the middle is owned up to", async () => {
    const { shell, journal } = await withMail();
    shell.killHost();
    fs.writeFileSync(journal, fs.readFileSync(journal, "utf8").replace('"two\\n"', '"TWO\\n"'));
    expect(await shell.run("read fd:3 9")).toMatchObject({
      out: "one\n",
      err: expect.stringContaining("damaged"),
    });
  });

  it("a kernel that keeps crashing its host is set aside", async () => {
    const { shell } = await withMail();
    shell.killHost();
    fs.writeFileSync(join(shell.home, "host.log"), "FATAL ERROR: out of memory\n".repeat(3));
    expect(await shell.run("lsmod --json")).toEqual({
      status: 0,
      out: "[]\n",
      err: expect.stringContaining("could not be recovered: it keeps crashing (out of memory)"),
    });
  });
});

describe("recovery is off", () => {
  it.runIf(fs.existsSync("/dev/full"))("on a full disk, and the kernel carries on", async () => {
    const shell = new Shell();
    fs.symlinkSync("/dev/full", join(shell.home, "journal.new"));
    expect(await shell.run("modprobe mailbox")).toMatchObject({
      status: 0,
      err: "kmod: recovery is off, as the journal cannot be written: No space left on device\n",
    });
    expect(await shell.json("status")).toMatchObject({ recovery: false, modules: ["mailbox"] });
  });

  it("past the cap, and the next host says what was lost", async () => {
    const { shell, journal } = await withMail();
    const { options, records } = decodeHistory(fs.readFileSync(journal, "utf8"));
    shell.killHost();
    const full = new Journal(options, records, journal);
    full.append(records[1], MAX_JOURNAL_WORK + 1);
    expect([full.failure, full.text]).toEqual([expect.stringContaining("cap"), undefined]);
    expect((await shell.run("lsmod")).err).toContain("could not be recovered: recovery was off");
  });
});

describe("save and restore", () => {
  it("carry a kernel to another home, with large writes too", async () => {
    const { shell } = await withMail();
    await shell.run("write /dev/null", { input: "\0".repeat(1e6) });
    await shell.ok("save k.kmod");
    const file = join(shell.cwd, "k.kmod");
    expect(fs.statSync(file).size).toBeLessThan(1e5);
    expect(await new Shell().ok(`restore ${file}`, "read fd:3 9", "read fd:3 9")).toBe(
      "one\ntwo\n",
    );
  });

  it("open a file that was saved again as UTF-16 with CRLF", async () => {
    const { shell } = await withMail();
    await shell.ok("save k.kmod");
    const file = join(shell.cwd, "k.kmod");
    fs.writeFileSync(
      file,
      `\ufeff${fs.readFileSync(file, "utf8").replaceAll("\n", "\r\n")}`,
      "utf16le",
    );
    expect(await new Shell().ok(`restore ${file}`, "read fd:3 9")).toBe("one\n");
  });

  it.for([
    ["no final newline", (text) => text.trimEnd()],
    ["blank lines at its end", (text) => `${text}\n  \n\n`],
    ["spaces at the ends of its lines", (text) => text.replaceAll("\n", " \t\n")],
  ])("open a file that an editor left with %s", async ([, edit]) => {
    const { shell } = await withMail();
    await shell.ok("save k.kmod");
    const file = join(shell.cwd, "k.kmod");
    fs.writeFileSync(file, edit(fs.readFileSync(file, "utf8")));
    expect(await new Shell().ok(`restore ${file}`, "read fd:3 9")).toBe("one\n");
  });

  it("do not take a file that is cut at an earlier save for whole", async () => {
    const { shell } = await withMail();
    await shell.ok("save first.kmod", "restore first.kmod", "save first.kmod");
    await shell.ok("write fd:3 three", "save k.kmod");
    const lines = fs.readFileSync(join(shell.cwd, "k.kmod"), "utf8").split(/(?<=\n)/);
    for (let kept = 1; kept < lines.length; kept++) {
      fs.writeFileSync(join(shell.cwd, "cut.kmod"), lines.slice(0, kept).join(""));
      expect((await shell.run("restore cut.kmod")).err).toContain("cut short");
    }
  });

  it.for([
    ['"one"', '"uno"', "kmod cat /proc/word: its output differs"],
    ['"cleared', '"wiped', "kmod dmesg: its output differs"],
    ['"kept', '"left', "kmod dmesg: its output differs"],
    ["return -EIO", "return -16", "kmod write fd:3 x: its output differs"],
    ["return -EIO", "return 2", "kmod write fd:3 x: its exit status is 0, and was 1"],
  ])("say what differs in a kernel where %s has become %s", async ([was, is, difference]) => {
    const shell = new Shell();
    const init = `proc_create_single("word", 0o444, null, (m) => { seq_puts(m, "one"); return 0; });
      pr_info("cleared\\n"); return 0;`;
    await shell.load(
      device(`open() { ${init} }, read: () => 0, write() { pr_info("kept\\n"); return -EIO; }`),
    );
    await shell.ok("open /dev/test", "cat /proc/word", "dmesg -C");
    await shell.run("write fd:3 x");
    await shell.ok("save k.kmod", "restore k.kmod");

    const file = join(shell.cwd, "k.kmod");
    const { options, records } = decodeHistory(fs.readFileSync(file, "utf8"));
    const { files } = records[0].input.sources[0];
    files["test.ts"] = files["test.ts"].replace(was, is);
    fs.writeFileSync(file, new Journal(options, records).text);
    expect(await shell.run("restore k.kmod")).toMatchObject({
      status: 0,
      err: expect.stringContaining(`\n  ${difference}\n`),
    });
  });

  it("find no difference in a kernel that is saved while it logs and a command prints", async () => {
    const shell = new Shell();
    await shell.load(`
      function work() { for (let i = 0; ; i++) { pr_info("%d\\n", i); udelay(200); cond_resched(); } }
      function init() { kthread_run(work, null, "talker"); return 0; }`);
    for (const pause of [0, 7, 20]) {
      await shell.ok("modprobe mailbox", "write /dev/mailbox one");
      void shell.run("cat /dev/mailbox");
      await setTimeout(pause);
      await shell.ok("dmesg -c", "save k.kmod");
      expect(await shell.run("restore k.kmod")).toEqual({ status: 0, out: "", err: "" });
    }
  });

  it.for([1, 2, 3])("open a file of version %i", async (version) => {
    const file = new URL(`../../fixtures/saved/version-${version}.kmod`, import.meta.url).pathname;
    const shell = new Shell();
    expect(await shell.ok(`restore ${file}`, "read fd:3 9", "dmesg -t")).toBe(
      "second\nhello: hello, Ada\n",
    );
    expect(await shell.json("status")).toMatchObject({ seed: 7, modules: ["hello", "mailbox"] });
  });

  it.for([
    ["not a saved kernel", () => "hello\n"],
    ["a newer kmod wrote this", (text) => text.replace(/"version":\d+/, '"version":99')],
    ["boot options are damaged", (text) => text.replace('"seed":1', '"seed":2')],
    ["boot options are damaged", (text) => text.replace(/"version":\d+/, '"version":1')],
    ["a line before it is missing", (text) => text.replace(/.*"one\\n".*\n.*\n/, "")],
    ["line 4 is damaged", (text) => text.replace(/(.*"one\\n".*\n)(.*\n)/, "$2$1")],
    ["cut short", (text) => text.replace(/.*\n$/, "")],
    ["cut short", (text) => text.slice(0, -5)],
    ["is damaged", (text) => text.replace('"two\\n"', '"TWO\\n"')],
  ])("say %s, and leave the running kernel alone", async ([message, spoil]) => {
    const { shell } = await withMail();
    await shell.ok("save k.kmod");
    const file = join(shell.cwd, "k.kmod");
    fs.writeFileSync(file, spoil(fs.readFileSync(file, "utf8")));
    expect(await shell.run("restore k.kmod")).toMatchObject({
      status: 1,
      err: expect.stringContaining(message),
    });
    expect(await shell.ok("read fd:3 9")).toBe("one\n");
  });
});

it("recovers the journal that a host of version 1 left", async () => {
  const shell = new Shell();
  const old = new URL("../../fixtures/saved/version-1.kmod", import.meta.url);
  fs.copyFileSync(old, join(shell.home, "journal"));
  expect(await shell.run("read fd:3 9")).toEqual({ status: 0, out: "second\n", err: RECOVERED });
});

it("never loses the first record to a header that has run into it", async () => {
  const { journal } = await withMail();
  const text = fs.readFileSync(journal, "utf8");
  const end = text.indexOf("\n");
  for (let at = end - 40; at <= end; at++) {
    for (let resume = end + 1; resume < end + 60; resume++) {
      expect(() => decodeHistory(text.slice(0, at) + text.slice(resume))).toThrow(Refusal);
    }
  }
});

it("reads a prefix of the records from a journal that is spoilt anywhere", async () => {
  const { journal } = await withMail();
  const text = fs.readFileSync(journal, "utf8");
  const { records } = decodeHistory(text);
  const property = fc.property(fc.nat(text.length), fc.nat(40), fc.string(), (at, cut, junk) => {
    let read: typeof records;
    try {
      read = decodeHistory(text.slice(0, at) + junk + text.slice(at + cut)).records;
    } catch (error) {
      return error instanceof Refusal;
    }
    expect(read).toEqual(records.slice(0, read.length));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
