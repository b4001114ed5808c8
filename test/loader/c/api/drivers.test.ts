import { describe, expect, it } from "vitest";
import * as kmod from "../../../../src/index.ts";
import { runC } from "../../../support/c.ts";

describe("drivers in C", () => {
  it("have the ioctls of input and sound devices as constants", () => {
    const sized = "NAME PHYS UNIQ PROP KEY LED SND SW"
      .split(" ")
      .map((name) => [`EVIOCG${name}`, 9]);
    const others = ["EVIOCGABS", "EVIOCSABS", "MIXER_READ", "MIXER_WRITE"].map((name) => [name, 2]);
    const calls = [...sized, ...others, ["EVIOCGBIT", 1, 8]];
    const machine = runC(
      `static const unsigned int numbers[] = { ${calls.map(([name, ...args]) => `${name}(${args})`)} };
      int init(void) {
        for (int i = 0; i < ARRAY_SIZE(numbers); i++) pr_info("%u\\n", numbers[i]);
        return 0;
      }`,
      { includes: ["input", "soundcard"] },
    );
    const exports = { ...kmod };
    const expected = calls.map(([name, ...args]) => String(exports[name](...args) >>> 0));
    expect(machine.dmesg.slice(-calls.length)).toEqual(expected);
  });

  it("find GPIOs in a lookup table, by a name in a buffer", () => {
    const machine = runC(
      `static struct gpiod_lookup_table table = { .table = {
        GPIO_LOOKUP("board", 4, "led", GPIO_ACTIVE_LOW),
        GPIO_LOOKUP_IDX("board", 5, "led", 1, GPIO_ACTIVE_HIGH),
        { },
      } };
      static struct gpio_desc *lines[2];
      int init(void) {
        char job[] = "led";

        gpiod_add_lookup_table(&table);
        for (int i = 0; i < 2; i++) lines[i] = gpiod_get_index(NULL, job, i, GPIOD_OUT_HIGH);
        job[0] = 'r';
        pr_info("%d %d %d %ld %d\\n", desc_to_gpio(lines[1]), gpiod_get_raw_value(lines[0]),
          lines[0] == gpio_to_desc(4), PTR_ERR(gpiod_get(NULL, job, GPIOD_IN)),
          !gpiod_get_optional(NULL, job, GPIOD_IN));
        return 0;
      }
      void done(void) {
        gpiod_put(lines[0]);
        gpiod_put(lines[1]);
        gpiod_remove_lookup_table(&table);
      }`,
      { includes: ["gpio/consumer", "gpio/machine"] },
    );
    expect(machine.dmesg.at(-1)).toBe("5 0 1 -2 1");
    expect(machine.cat("/sys/kernel/debug/gpio")).toMatch(/gpio-4 .*\|led /);
    expect([machine.rmmod(), machine.found]).toEqual([0, []]);
  });

  it("are told that open-drain lines are not modelled", () => {
    const body = `static struct gpiod_lookup line = GPIO_LOOKUP("board", 4, NULL, GPIO_OPEN_DRAIN);`;
    expect(() => runC(body, { includes: ["gpio/machine"] })).toThrow("open-drain GPIO lines");
  });

  it("poll an input device, and read its axes", () => {
    const machine = runC(
      `static struct input_dev *stick;
      static char name[16];
      static int position = 40;
      static void poll(struct input_dev *dev) {
        input_report_abs(dev, ABS_Y, *(int *)input_get_drvdata(dev));
        input_sync(dev);
        pr_info("%d of %d\\n", dev->absinfo[ABS_Y].value, dev->absinfo[ABS_Y].maximum);
      }
      int init(void) {
        stick = input_allocate_device();
        sprintf(name, "stick %d", 1);
        stick->name = name;
        stick->keybit[BIT_WORD(BTN_TRIGGER)] = BIT_MASK(BTN_TRIGGER);
        stick->evbit[0] = BIT_MASK(EV_KEY);
        input_set_abs_params(stick, ABS_Y, 0, 255, 0, 0);
        input_set_drvdata(stick, &position);
        pr_info("%d\\n", to_input_dev(&stick->dev) == stick);
        return input_setup_polling(stick, poll) ?: input_register_device(stick);
      }
      void done(void) { input_unregister_device(stick); }`,
      { includes: ["input"] },
    );
    expect(machine.cat("/proc/bus/input/devices")).toMatch(/Name="stick 1".*KEY=100000000 0/s);
    machine.read("/dev/input/event0", 24, kmod.O_NONBLOCK);
    expect(machine.dmesg).toEqual(expect.arrayContaining(["1", "40 of 255"]));
    expect([machine.rmmod(), machine.found]).toEqual([0, []]);
  });

  it("drive an LED through a trigger, and blink it in hardware", () => {
    const machine = runC(
      `DEFINE_LED_TRIGGER(trigger);
      static struct lamp { int number; struct led_classdev led; } lamp = { 3 };
      static void set(struct led_classdev *led, enum led_brightness value) {
        pr_info("lamp %d: %d\\n", container_of(led, struct lamp, led)->number, value);
      }
      static int blink(struct led_classdev *led, unsigned long *on, unsigned long *off) {
        *off = 2 * *on;
        return 0;
      }
      int init(void) {
        unsigned long on = 100, off = 0;
        int error;

        lamp.led = (struct led_classdev){ .name = "lamp", .brightness_set = set, .blink_set = blink,
          .default_trigger = "pulse" };
        error = led_classdev_register(NULL, &lamp.led);
        led_trigger_register_simple("pulse", &trigger);
        led_trigger_event(trigger, LED_HALF);
        led_blink_set(&lamp.led, &on, &off);
        pr_info("%s %lu %s %d\\n", trigger->name, off, dev_name(lamp.led.dev), trigger->brightness);
        return error;
      }
      void done(void) {
        led_trigger_unregister_simple(trigger);
        led_classdev_unregister(&lamp.led);
      }`,
      { includes: ["leds"] },
    );
    expect(machine.dmesg.slice(-2)).toEqual(["lamp 3: 127", "pulse 200 lamp 127"]);
    expect([machine.rmmod(), machine.found]).toEqual([0, []]);
  });

  it("reach the keyboard's lights through the consoles", () => {
    const machine = runC(
      `int init(void) {
        struct tty_struct *tty = vc_cons[fg_console].d->port.tty;
        int count = 0;

        for (int i = 0; i < MAX_NR_CONSOLES; i++) count += vc_cons[i].d != NULL;
        pr_info("%d %s %s %zd\\n", count, tty->name, tty->driver->name, tty->ops->write(tty, "abc", 3));
        return tty->driver->ops->ioctl(tty, KDSETLED, LED_CAP);
      }`,
      { includes: ["vt_kern"] },
    );
    expect(machine.dmesg.at(-1)).toBe("1 tty1 tty 3");
    expect(machine.cat("/sys/class/leds/input0::capslock/brightness")).toBe("1\n");
    expect(machine.found).toEqual([]);
  });
});
