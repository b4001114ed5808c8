import { describe, expect, it } from "vitest";
import { EINVAL, ENOENT, EOVERFLOW, EPERM, ERANGE } from "../../../src/index.ts";
import { getGpio, handledIrqs, raiseIrq, setGpio } from "../../../src/kernel/drivers/gpio/board.ts";
import { lineOf, Machine } from "../../support/machine.ts";

function requesting(
  { handler = "return IRQ_HANDLED;", init = "", exit = "free_irq(64, cookie);" },
  options = {},
) {
  const text = `
    const cookie = variable(int);
    function handler(irq) {
      ${handler} // handler
    }
    function init() {
      request_irq(64, handler, 0, "card", cookie); // request
      ${init} // init
      return 0;
    }
    function exit() {
      ${exit} // exit
    }`;
  const machine = new Machine(options);
  machine.load(text);
  return { machine, at: (kind, marker) => `${kind}:${lineOf(text, `// ${marker}`)}` };
}

describe("interrupts", () => {
  it.each([
    ["bad-handler-result", "return -EIO;"],
    ["bad-handler-result", "return IRQ_WAKE_THREAD;"],
    ["waits-for-itself", "disable_irq(irq); return IRQ_HANDLED;"],
    ["sleep-in-atomic", "msleep(1); return IRQ_HANDLED;"],
    ["interrupt-storm", "irq_inject_interrupt(irq); return IRQ_HANDLED;"],
  ])("reports %s for a handler that does %s", (kind, handler) => {
    const { machine, at } = requesting({ handler });
    machine.run(raiseIrq(64));
    machine.sleep(1000);
    expect(machine.rmmod()).toBe(0);
    expect(machine.found).toEqual([at(kind, "handler")]);
  });

  it("reports the wrong cookie, and takes the handler back at unload", () => {
    const { machine, at } = requesting({ exit: "free_irq(64, null);" });
    machine.rmmod();
    machine.run(raiseIrq(64));
    expect(machine.found).toEqual([at("bad-free-irq", "exit"), at("left-registered", "request")]);
    expect(machine.kernel.enter(handledIrqs)).toEqual([]);
  });

  it("reports an enable with no disable", () => {
    const { machine, at } = requesting({ init: "enable_irq(64);" });
    expect(machine.found).toEqual([at("unbalanced-enable", "init")]);
  });

  it("goes on serving a line after its handler has oopsed", () => {
    const { machine, at } = requesting({
      handler: 'if (cookie.value++ === 0) BUG(); pr_info("served\\n"); return IRQ_HANDLED;',
    });
    machine.run(raiseIrq(64));
    machine.run(raiseIrq(64));
    expect([machine.dmesg.at(-1), machine.found]).toEqual([
      "served",
      [at("kernel-bug", "handler")],
    ]);
  });

  it.each([1, 2, 3, 4])("waits while its CPU has interrupts off (seed %i)", (seed) => {
    const init = `local_irq_disable(); irq_inject_interrupt(64); udelay(50); pr_info("off\\n"); local_irq_enable(); pr_info("on\\n");`;
    const { machine } = requesting(
      { handler: 'pr_info("handler\\n"); return IRQ_HANDLED;', init },
      { seed },
    );
    expect(machine.dmesg).toEqual(["off", "handler", "on"]);
  });

  it("lists its lines in /proc/interrupts", () => {
    const { machine } = requesting({});
    machine.run(raiseIrq(64));
    expect(machine.cat("/proc/interrupts")).toBe(
      "           CPU0       CPU1       \n 64:          1          0     board      card\n",
    );
  });
});

it("lists all of Linux's vectors in /proc/softirqs", () => {
  const names = new Machine().cat("/proc/softirqs").match(/\w+(?=:)/g);
  expect(names.join(" ")).toBe("HI TIMER NET_TX NET_RX BLOCK IRQ_POLL TASKLET SCHED HRTIMER RCU");
});

describe("/proc/irq", () => {
  it("keeps a line's directory, and its handler's while that is requested", () => {
    const { machine } = requesting({});
    expect(machine.ls("/proc/irq")).toEqual(["64", "default_smp_affinity"]);
    expect(machine.ls("/proc/irq/64/card")).toEqual([]);
    machine.rmmod();
    expect(machine.ls("/proc/irq/64/card")).toBe(-ENOENT);
    expect(machine.cat("/proc/irq/64/smp_affinity")).toBe("3\n");
    expect(machine.cat("/proc/irq/64/smp_affinity_list")).toBe("0-1\n");
  });

  it.each([
    ["smp_affinity", "4\n"],
    ["smp_affinity_list", "2-3"],
  ])("moves the handler to the CPU written to %s", (file, text) => {
    const handler = 'pr_info("%d\\n", smp_processor_id()); return IRQ_HANDLED;';
    const { machine } = requesting({ handler }, { cpus: 4, races: true });
    expect(machine.write(`/proc/irq/64/${file}`, text)).toBe(text.length);
    machine.run(raiseIrq(64));
    expect([machine.dmesg, machine.found]).toEqual([["2"], []]);
    expect(machine.cat("/proc/interrupts")).toMatch(/64: +0 +0 +1 +0 /);
  });

  it.each([
    ["smp_affinity", "0", EINVAL],
    ["smp_affinity", "0x1", EINVAL],
    ["smp_affinity", "4", EOVERFLOW],
    ["smp_affinity_list", "2", ERANGE],
    ["smp_affinity_list", "\n", EINVAL],
  ])("refuses for %s the text %j", (file, text, errno) => {
    const { machine } = requesting({});
    expect(machine.write(`/proc/irq/64/${file}`, text)).toBe(-errno);
    expect(machine.cat("/proc/irq/64/effective_affinity")).toBe("3\n");
  });

  it("starts a line with the default, which IRQF_NOBALANCING makes final", () => {
    const machine = new Machine({ cpus: 40 });
    machine.write("/proc/irq/default_smp_affinity", "80,2");
    machine.load(
      'function init() { return request_irq(65, () => IRQ_HANDLED, IRQF_NOBALANCING, "card", null); }',
    );
    expect(machine.write("/proc/irq/65/smp_affinity", "1")).toBe(-EPERM);
    expect(machine.cat("/proc/irq/65/smp_affinity")).toBe("80,00000002\n");
  });

  it("counts the interrupts that nobody handled", () => {
    const { machine } = requesting({ handler: "return IRQ_RETVAL(++cookie.value % 2);" });
    expect(machine.cat("/proc/irq/64/spurious")).toBe(
      "count 0\nunhandled 0\nlast_unhandled 0 ms\n",
    );
    for (let i = 0; i < 5; i++) machine.run(raiseIrq(64));
    expect(machine.cat("/proc/irq/64/spurious")).toMatch(
      /^count 4\nunhandled 2\nlast_unhandled 42946\d{5} ms\n$/,
    );
  });
});

describe("GPIO descriptors", () => {
  it("log why a lookup fails, and the use of its error pointer", () => {
    const machine = new Machine();
    machine.load(`const table = { table: [GPIO_LOOKUP("other", 3, "a", 0), GPIO_LOOKUP("board", 32, "b", 0)] };
      function init() {
        gpiod_add_lookup_table(table);
        gpiod_get(null, "a", 0);
        gpiod_set_value(gpiod_get(null, "b", 0), 1);
        pr_info("%d\\n", gpiod_get_direction(null));
        return 0;
      }`);
    expect(machine.dmesg).toEqual([
      "(NULL device *): cannot find GPIO chip other, deferring",
      "(NULL device *): requested GPIO 0 (32) is out of range [0..31] for chip board",
      "gpiod_set_value: invalid GPIO (errorpointer)",
      `${-EINVAL}`,
    ]);
  });

  it("are found through a lookup table, and invert an active-low line", () => {
    const machine = new Machine();
    machine.load(`
      const table = { dev_id: null, table: [GPIO_LOOKUP("board", 3, "led", GPIO_ACTIVE_LOW), {}] };
      let led;
      function init() {
        gpiod_add_lookup_table(table);
        led = gpiod_get(null, "led", GPIOD_OUT_LOW);
        pr_info("%d %ld %d\\n", gpiod_get_value(led), PTR_ERR(gpiod_get(null, "led", 0)), gpiod_get_optional(null, "fan", 0) === null);
        return 0;
      }
      function exit() { gpiod_put(led); gpiod_remove_lookup_table(table); }`);
    expect([machine.dmesg, machine.run(getGpio(3))]).toEqual([["0 -16 1"], 1]);
    machine.rmmod();
    expect([machine.run(setGpio(3, 0)), machine.found]).toEqual([0, []]);
  });

  it("are all given back when one of a list cannot be had", () => {
    const machine = new Machine();
    machine.load(`import { gpio_request_array } from "kmod/legacy";
      const list = [5, 6, 5].map((gpio) => ({ gpio, flags: GPIOF_IN, label: "pin" }));
      function init() { return gpio_request_array(list, 3); }`);
    expect([machine.ls("/sys/module").includes("test"), machine.found]).toEqual([false, []]);
  });

  it("reports freeing one that is not requested, and leaving one that is", () => {
    const machine = new Machine();
    machine.load(`function init() {\n gpio_free(1);\n return gpio_request(2, "left"); }`);
    machine.rmmod();
    expect(machine.found).toEqual(["bad-gpio-free:2", "left-registered:3"]);
  });
});
