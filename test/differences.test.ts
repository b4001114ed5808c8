// Each row of docs/differences.md has its test: commands that were recorded on both kernels, or,
// where a transcript cannot show Linux's side, a test of kmod's.
import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { formatSteps, runTranscript } from "../src/testing/transcript.ts";
import { parseTranscript } from "../src/testing/transcript-format.ts";
import { REPOSITORY, repositoryFile } from "./support/project.ts";
import { logOf } from "./support/script.ts";
import { device, Shell } from "./support/shell.ts";

const onLinux = parseTranscript(repositoryFile("fixtures/differences/linux.t"));
const onKmod = parseTranscript(repositoryFile("fixtures/differences/kmod.t"));
const rowOf = ({ command }) => / # ([a-z-]+)$/.exec(command.at(-1))?.[1];

const OF_KMOD_ALONE = {
  // On x86, each store can wait in its processor's buffer while both loads see 0.
  "memory-order"() {
    const top = `const flags = variable(array(int, 2)), seen = [], done = DECLARE_COMPLETION();
      function side(me) {
        WRITE_ONCE(flags[me], 1);
        seen[me] = READ_ONCE(flags[1 - me]);
        complete(done);
        return 0;
      }`;
    const race = `kthread_run(() => side(0), null, "left"); kthread_run(() => side(1), null, "right");
      wait_for_completion(done); wait_for_completion(done); printk("%d%d\\n", seen[0], seen[1]);`;
    const outcomes = Array.from({ length: 50 }, (_, seed) => logOf(race, { top, seed })[0]);
    expect(outcomes).toEqual(expect.arrayContaining(["01", "10"]));
    expect(outcomes).not.toContain("00");
  },

  async "interrupt-oops"() {
    const shell = new Shell();
    await shell.load(`let calls = 0;
      function handler() { if (++calls === 1) BUG(); printk("call %d\\n", calls); return IRQ_HANDLED; }
      const init = () => request_irq(64, handler, 0, "test", null);
      const exit = () => { free_irq(64, null); };`);
    expect((await shell.run("irq 64")).status).toBe(3);
    expect(await shell.ok("irq 64", "dmesg -t")).toContain("call 2\n");
  },

  async root() {
    const shell = new Shell();
    const who = `printk("%d %d %d\\n", current_uid().val, capable(CAP_SYS_ADMIN), current.pid === current.tgid)`;
    await shell.load(device(`read() { ${who}; return 0; }`));
    expect(await shell.ok("dmesg -C", "cat /dev/test", "dmesg -t")).toBe("0 1 1\n");
  },

  async "module-format"() {
    const shell = new Shell();
    writeFileSync(`${shell.cwd}/gauge.ko`, "\x7fELF");
    const { status, err } = await shell.run("insmod gauge.ko");
    expect(status).toBe(2);
    expect(err).toContain("built for a real kernel");
  },
};

it("has a test for each row, and a row for each test", () => {
  const table = /## From Linux\n\n.*\n.*\n((?:\|.*\n)+)/.exec(
    repositoryFile("docs/differences.md"),
  );
  const rows = table[1]
    .trim()
    .split("\n")
    .map((row) => /`([a-z-]+)` \|$/.exec(row)?.[1] ?? row);
  const tested = new Set([
    ...onLinux.flatMap((step) => rowOf(step) ?? []),
    ...Object.keys(OF_KMOD_ALONE),
  ]);
  expect(rows.sort()).toEqual([...tested].sort());
});

describe("the transcripts of both kernels", () => {
  it("have the same commands", () => {
    expect(onKmod.map(({ command }) => command)).toEqual(onLinux.map(({ command }) => command));
  });

  it("differ at each command that names a row, and nowhere else", () => {
    const differing = onLinux.filter(
      ({ output }, index) => output.join("\n") !== onKmod[index].output.join("\n"),
    );
    expect(differing).toEqual(onLinux.filter(rowOf));
  });

  it("hold what kmod prints", async () => {
    const path = `${REPOSITORY}fixtures/differences/kmod.t`;
    const results = await runTranscript(path, { bin: `${REPOSITORY}bin` });
    expect(formatSteps(results, "actual")).toBe(formatSteps(results, "output"));
  });
});

describe("kmod's side of", () => {
  for (const [row, test] of Object.entries(OF_KMOD_ALONE)) it(row, test);
});
