import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Workplace } from "../support/unprivileged.ts";

const lines = (...all) => all.map((line) => `${line}\n`).join("");
const CLIENT_OUTPUT = lines(
  "total 42",
  "a bad nested pointer EFAULT",
  "ready False",
  "ready True",
  "mapped b'wm' read b'm'",
);

async function withCounter() {
  const place = new Workplace("fixtures/enter");
  expect(await place.outside("kmod insmod counter.ts")).toBe("");
  return place;
}

async function blockedReader(place, script) {
  const reader = place.startInside(script);
  const tasks = () => place.outside("kmod ps");
  await expect.poll(tasks, { timeout: 60_000 }).toMatch(/cat .*changed/);
  return reader;
}

describe.runIf(process.platform === "linux")("kmod enter", () => {
  it("gives the command's status, and says that it is root on the emulated release", async () => {
    const place = new Workplace();
    expect(await place.inside("id -u; uname -r; sudo -E sudo X=1 printenv X; exit 7")).toBe(
      `${lines("0", "6.12.0-kmod", "1")}[7]`,
    );
    expect(await place.inside("kill -TERM $$")).toBe("[143]");
    expect(await place.outside("kmod enter -- nonesuch")).toMatch(/nonesuch: not found\n\[127\]$/);
    expect(await place.inside("kmod enter -- true")).toMatch(/cannot be nested\n\[1\]$/);
  });

  it("serves Python's ioctl, select and mmap, and rebuilds all that with no program", async () => {
    const place = await withCounter();
    expect(await place.inside("python3 client.py")).toBe(CLIENT_OUTPUT);
    const log = await place.outside("kmod dmesg");
    expect(log).toMatch(/adding 2 to 40\n.*released\n$/);
    expect(await place.outside("kmod save kept; kmod halt; kmod restore kept; kmod dmesg")).toBe(
      log,
    );
    expect(await place.outside("kmod write /dev/counter x; kmod read /dev/counter 1")).toBe("m");
  });

  it("shows a finding as it happens, kills the program that oopsed, and turns 0 into 3", async () => {
    const place = await withCounter();
    const output = await place.inside(
      "echo ! | cat > /dev/counter; echo $?; cat /sys/module/counter/refcnt",
    );
    expect(output).toMatch(/out-of-bounds.*counter\.ts:\d+.*\n137\n0\n\[3\]$/s);
    expect(await place.outside("kmod findings")).toContain("out-of-bounds");
    expect(await place.inside("true")).toBe("");
  });

  it("gives read_iter and write_iter all the pieces of readv and writev at once", async () => {
    const place = new Workplace("fixtures/enter");
    expect(await place.inside("insmod letterbox.c && python3 vectors.py")).toBe(
      lines("wrote 7", "read 7 [b'ab', b'', b'cdef', b'g..']", "then 0"),
    );
  });

  it("keeps apart the calls of programs that stop at the same moment", async () => {
    const place = await withCounter();
    const script = `set -- $(yes /sys/module/counter/refcnt | head -100)
      { for each in 1 2 3 4 5 6; do cat "$@" & done; wait; } 2>&1 | sort | uniq -c | xargs`;
    expect(await place.inside(script)).toBe("600 0\n");
  });

  it("uses a private kernel under run --enter", async () => {
    const place = new Workplace("fixtures/enter");
    const script = "insmod counter.ts && test -c /dev/counter && lsmod | grep -c counter";
    expect(await place.outside(`kmod run --enter -- sh -c '${script}'`)).toBe("1\n");
    expect(await place.inside("test -e /dev/counter")).toBe("[1]");
  });

  it("runs a transcript inside when its first line asks", async () => {
    const transcript = lines(
      "#! kmod enter",
      '  $ insmod "$TESTDIR/counter.ts"',
      "  $ stat -c %F /dev/counter",
      "  character special file",
    );
    const place = new Workplace("fixtures/enter", { "a.t": transcript });
    expect(await place.outside("kmod test a.t")).toMatch(/2 passed[^[]*$/);
  });

  it("ends what the command leaves running, and releases its files", async () => {
    const place = await withCounter();
    const script =
      'cat /dev/counter & until [ "$(cat /sys/module/counter/refcnt)" = 1 ]; do :; done';
    expect(await place.inside(script)).toBe("");
    expect(await place.outside("kmod rmmod counter")).toBe("");
  });

  it("does not disturb a driver's sleep for a signal that the program ignores", async () => {
    const place = await withCounter();
    const script = `trap '' USR1; cat /dev/counter > /dev/null & until kmod ps | grep -q changed; do :; done
      kill -USR1 $!; kill -WINCH $!; sleep 0.2
      kmod ps | grep -c 'cat .*changed'; kill $!; wait $!; echo $?`;
    expect(await place.inside(script)).toMatch(/^1\n(Terminated\n)?143\n$/);
  });

  it("gives the programs an error when the host is killed, and carries on with the next", async () => {
    const place = await withCounter();
    const reader = await blockedReader(place, "cat /dev/counter; cat /sys/module/counter/refcnt");
    process.kill(JSON.parse(await place.outside("kmod status --json")).pid, "SIGKILL");
    expect(await reader.status).toBe(0);
    expect(reader.output).toContain("cat: /dev/counter: Input/output error\n");
    expect(reader.output).toMatch(/recovered its kernel.*\n0\n$/s);
    expect(await place.outside("ls home")).not.toContain("guest.");
  });

  it("takes the programs with it when the supervisor is killed", async () => {
    const place = await withCounter();
    const reader = await blockedReader(place, "echo $$; cat /dev/counter; echo survived");
    reader.child.kill("SIGKILL");
    await reader.status;
    expect(reader.output).toMatch(/^\d+\n$/);
    const state = () => {
      try {
        return readFileSync(`/proc/${Number(reader.output)}/stat`, "utf8").split(" ")[2];
      } catch {
        return "Z";
      }
    };
    await expect.poll(state).toBe("Z");
    await expect.poll(() => place.outside("kmod rmmod counter")).toBe("");
  });
});
