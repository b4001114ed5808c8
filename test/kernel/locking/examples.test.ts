import { expect, it } from "vitest";
import { EEXIST, ENOENT, ERANGE } from "../../../src/index.ts";
import { Machine, programs } from "../../support/machine.ts";
import { SEEDS } from "./scenario.ts";

function boot(name: string, seed: number, ...args: string[]) {
  const machine = new Machine({ seed, races: true });
  expect(machine.insmod(`modules/${name}.ts`, ...args)).toBe(0);
  return machine;
}

function atOnce(machine: Machine, ...calls) {
  return calls.map((call) => machine.start(call)).map((process) => machine.finish(process));
}

function expectCleanUnload(machine: Machine, name: string) {
  expect(machine.rmmod(name)).toBe(0);
  machine.sleep(100);
  expect(machine.found).toEqual([]);
}

it.each(SEEDS)("the disruptor passes every event through each stage (seed %i)", (seed) => {
  const machine = boot("disruptor", seed);
  expect(machine.dmesg.at(-1)).toBe("disruptor: the squares of 1 to 100 add up to 338350");
  expectCleanUnload(machine, "disruptor");
});

it.each(SEEDS)("the lock-free stack suffers from ABA only without tags (seed %i)", (seed) => {
  const clashes = (machine) => Number(machine.dmesg.at(-1).match(/(\d+) times/)[1]);
  const tagged = boot("lockfree_stack", seed);
  expect(clashes(tagged)).toBe(0);
  expectCleanUnload(tagged, "lockfree_stack");
  expect(clashes(boot("lockfree_stack", seed, "tagged=0"))).toBeGreaterThan(0);
});

it.each(SEEDS)("the RCU list can be read while it changes (seed %i)", (seed) => {
  const path = "/dev/blocked_ports";
  const machine = boot("rcu_list", seed);
  expect(["23", "80", "80", "-7"].map((port) => machine.write(path, port))).toEqual([
    2,
    2,
    -EEXIST,
    -ENOENT,
  ]);
  const [seen] = atOnce(
    machine,
    programs.read(path),
    programs.write(path, "-23"),
    programs.write(path, "443"),
  );
  expect(seen).toMatch(/^(23\n)?80\n(443\n)?$/);
  expect(machine.cat(path)).toBe("80\n443\n");
  expectCleanUnload(machine, "rcu_list");
});

it.each(SEEDS)("no reader of the table sees half a transfer (seed %i)", (seed) => {
  const path = "/dev/accounts";
  const machine = boot("rw_table", seed);
  const [seen, ...moved] = atOnce(
    machine,
    programs.read(path),
    programs.write(path, "0 1 70"),
    programs.write(path, "0 1 70"),
  );
  expect(seen).toContain("(total 400)");
  expect(moved.sort()).toEqual([-ERANGE, 6]);
  expect(machine.cat(path)).toBe("30 170 100 100 (total 400)\n");
  expectCleanUnload(machine, "rw_table");
});

it.each(SEEDS)("drivers that are correct on Linux have no races (seed %i)", (seed) => {
  const machine = new Machine({ seed, races: true });
  for (const path of ["locks/locks_tally", "locks/locks_rcu", "mailbox/mailbox"]) {
    expect(machine.insmod(`fixtures/linux/${path}.ts`)).toBe(0);
  }
  atOnce(
    machine,
    ...["sync 1", "kfree 2", "call 3"].flatMap((request) => [
      programs.write("/dev/locks_rcu", request),
      programs.read("/dev/locks_rcu"),
      programs.write("/dev/mailbox", request),
      programs.read("/dev/mailbox"),
    ]),
  );
  for (const name of ["locks_tally", "locks_rcu", "mailbox"]) expectCleanUnload(machine, name);
});
