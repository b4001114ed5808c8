import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { EAGAIN } from "../../../src/kernel/core/errno.ts";
import { getGpio, raiseIrq, setGpio } from "../../../src/kernel/drivers/gpio/board.ts";
import { O_NONBLOCK, O_RDONLY } from "../../../src/kernel/fs/flags.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { TASK_INTERRUPTIBLE } from "../../../src/kernel/sched/task.ts";
import { WaitQueue } from "../../../src/kernel/sched/wait-queue.ts";
import { Machine, programs } from "../../support/machine.ts";

describe.each([1, 2, 3])("under seed %i, with the race detector on", (seed) => {
  let machine: Machine;
  beforeEach(() => {
    machine = new Machine({ seed, races: true });
  });
  afterEach(() => expect(machine.found).toEqual([]));

  it("button takes a bouncing press for one", () => {
    machine.insmod("modules/button.ts");
    for (const level of [1, 0, 1]) machine.run(setGpio(17, level));
    machine.sleep(100);
    expect([machine.run(getGpio(4)), machine.dmesg]).toEqual([1, ["button: press 1"]]);
    machine.run(setGpio(17, 0));
    expect(machine.rmmod("button")).toBe(0);
  });

  it("relay runs its legs in turn, and can be stopped part way", () => {
    machine.insmod("modules/relay.ts");
    machine.sleep(2500);
    machine.rmmod("relay");
    expect(machine.dmesg).toEqual([
      "relay: runner/0 has run its leg",
      "relay: runner/1 has run its leg",
      "relay: 2 of 3 finished",
    ]);
  });

  it("metronome keeps its rate", () => {
    machine.insmod("modules/metronome.ts");
    machine.sleep(3100);
    machine.rmmod("metronome");
    expect(machine.dmesg.slice(1)).toEqual(["metronome: 400 beats", "metronome: 400 beats"]);
  });

  it("spooler prints in order, and finishes its jobs at unload", () => {
    machine.insmod("modules/spooler.ts");
    for (const text of ["one", "two", "three"]) machine.write("/dev/spooler", text);
    expect(machine.dmesg).toEqual([]);
    machine.rmmod("spooler");
    expect(machine.dmesg).toEqual(["spooler: one", "spooler: two", "spooler: three"]);
  });

  it("geiger counts in its tasklet", () => {
    machine.insmod("modules/geiger.ts");
    machine.run(raiseIrq(64));
    machine.run(raiseIrq(64));
    machine.rmmod("geiger");
    expect(machine.dmesg).toEqual(["geiger: 1 so far", "geiger: 2 so far"]);
  });

  it("turnstile makes a second opener sleep until the first has gone", () => {
    function* stayInside() {
      yield* sys_open("/dev/turnstile", O_RDONLY);
      yield* new WaitQueue().waitUntil(
        () => false,
        { what: "a signal" },
        { state: TASK_INTERRUPTIBLE },
      );
    }
    machine.insmod("modules/turnstile.ts");
    const first = machine.start(stayInside());
    machine.settle();
    const second = machine.start(programs.cat("/dev/turnstile"));
    expect(machine.read("/dev/turnstile", 64, O_NONBLOCK)).toBe(-EAGAIN);
    expect(second.task.exited).toBe(false);
    machine.kernel.enter(() => machine.kernel.scheduler.signal(first.task, 15));
    expect(machine.finish(second)).toBe("visitor 2\n");
    expect(machine.rmmod("turnstile")).toBe(0);
  });
});
