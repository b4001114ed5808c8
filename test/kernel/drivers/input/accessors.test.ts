import { expect } from "vitest";
import { programs } from "../../../support/machine.ts";
import { table } from "../../../support/table.ts";

table(
  "numbers the ioctls that take a length",
  `[EVIOCGNAME(8), EVIOCGUNIQ(8), EVIOCGPROP(4), EVIOCGKEY(96)].map((cmd) => cmd.toString(16)) ⇒ 80084506 80084508 80044509 80604518
  [EVIOCGLED(2), EVIOCGSND(1), EVIOCGSW(3)].map((cmd) => cmd.toString(16)) ⇒ 80024519 8001451a 8003451b`,
);

table(
  "reads and sets each member of an axis",
  `const dev = input_allocate_device();
  const axis = (code) => [input_abs_get_val(dev, code), input_abs_get_min(dev, code), input_abs_get_max(dev, code), input_abs_get_fuzz(dev, code), input_abs_get_flat(dev, code), input_abs_get_res(dev, code)];
  [axis(ABS_Y), dev.absinfo] ⇒ 0 0 0 0 0 0 null
  input_alloc_absinfo(dev);
  dev.absinfo[ABS_Y].maximum ⇒ 0
  input_abs_set_val(dev, ABS_Y, 1); input_abs_set_min(dev, ABS_Y, -2); input_abs_set_max(dev, ABS_Y, 3); input_abs_set_fuzz(dev, ABS_Y, 4); input_abs_set_flat(dev, ABS_Y, 5); input_abs_set_res(dev, ABS_Y, 6);
  const { value, minimum, maximum, fuzz, flat, resolution } = dev.absinfo[ABS_Y];
  [value, minimum, maximum, fuzz, flat, resolution] ⇒ 1 -2 3 4 5 6
  [axis(ABS_Y), axis(ABS_X)] ⇒ 1 -2 3 4 5 6 0 0 0 0 0 0
  input_free_device(dev);`,
);

table(
  "keeps a device's data, references and periods",
  `const dev = input_allocate_device(), data = variable(int, 7); input_set_drvdata(dev, data);
  [input_get_drvdata(dev).value, input_get_device(dev) === dev, kref_read(dev.dev.kobj.kref), input_get_device(null)] ⇒ 7 1 2 null
  input_put_device(dev); input_enable_softrepeat(dev, 300, 40);
  [kref_read(dev.dev.kobj.kref), dev.rep[REP_DELAY], dev.rep[REP_PERIOD], input_get_poll_interval(dev)] ⇒ 1 300 40 -22
  input_setup_polling(dev, () => {}); input_set_poll_interval(dev, 25);
  input_get_poll_interval(dev) ⇒ 25
  input_free_device(dev);`,
);

table(
  "stamps events with the time that the driver gives",
  `dev = input_allocate_device(); dev.name = "Pad"; input_set_capability(dev, EV_KEY, BTN_LEFT);
  input_register_device(dev) ⇒ 0
  proc_create_single("press", 0, null, () => { input_set_timestamp(dev, ns_to_ktime(5000123000)); input_report_key(dev, BTN_LEFT, 1); input_sync(dev); return 0; });`,
  'let dev; function exit() { remove_proc_entry("press", null); input_unregister_device(dev); }',
  (machine) => {
    const reader = machine.start(programs.read("/dev/input/event0", 24));
    machine.settle();
    machine.cat("/proc/press");
    expect(Buffer.from(machine.finish(reader), "latin1").readUInt32LE(8)).toBe(123);
  },
);
