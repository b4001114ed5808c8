// Writing events to a grabbed device. Linux: input_inject_event() in drivers/input/input.c.
import { expect, it } from "vitest";
import { EV_LED, EVIOCGRAB, LED_MUTE, O_RDWR } from "../../../../src/index.ts";
import { encodeEvent } from "../../../../src/kernel/drivers/input/reader.ts";
import { sys_ioctl } from "../../../../src/kernel/fs/ioctl.ts";
import { sys_open } from "../../../../src/kernel/fs/open.ts";
import { sys_write } from "../../../../src/kernel/fs/read-write.ts";
import { UserBuffer } from "../../../../src/kernel/uaccess/user-memory.ts";
import { loaded } from "../../fs/session.ts";

const LED = "/sys/class/leds/input1::mute/brightness";

it.each([
  ["takes an event that user space writes", "/dev/input/event0", ["led 1"]],
  ["drops what comes through another handler", LED, []],
])("a device that is grabbed through evdev %s", (_, path, expected) => {
  const machine = loaded(`function init() {
    const dev = input_allocate_device();
    input_set_capability(dev, EV_LED, LED_MUTE);
    dev.event = (dev, type, code, value) => { pr_info("led %d\\n", value); return 0; };
    return input_register_device(dev);
  }`);
  const record = encodeEvent({ time: 0n, type: EV_LED, code: LED_MUTE, value: 1 });
  function* writeWhileGrabbed() {
    yield* sys_ioctl(yield* sys_open("/dev/input/event0", O_RDWR), EVIOCGRAB, 1);
    const buffer = new UserBuffer(path === LED ? Buffer.from("1") : record);
    const written = yield* sys_write(yield* sys_open(path, O_RDWR), buffer.pointer, buffer.size);
    return written === buffer.size;
  }
  expect(machine.run(writeWhileGrabbed())).toBe(true);
  expect(machine.dmesg.filter((line) => line.startsWith("led"))).toEqual(expected);
});
