// debugfs files that own their values, as in Linux's Rust API: one dispose removes the files and
// then frees the values, so no file can outlive what it shows.
//
//   kmod modprobe fan
//   kmod tree /sys/kernel/debug/fan
//   kmod write /sys/kernel/debug/fan/rpm 2400
//   kmod write /sys/kernel/debug/fan/mode quiet
//   kmod cat /sys/kernel/debug/fan/rpm /sys/kernel/debug/fan/mode /sys/kernel/debug/fan/limits/high
import {
  address_of,
  array,
  charp,
  Dir,
  defineModule,
  EINVAL,
  type Owned,
  pr_info,
  READ_ONCE,
  seq_printf,
  struct,
  u8,
  u32,
  WRITE_ONCE,
} from "kmod";

const MODES = ["auto", "quiet", "full"];

const limits = struct({ low: u32, high: u32 });

let dir: Dir;
let rpm: Owned<typeof u32>;

export default defineModule({
  name: "fan",
  license: "GPL",
  description: "A fan's state in owned debugfs files",
  pr_fmt: "fan: ",

  init() {
    dir = new Dir("fan");
    dir.read_only_file("model", charp, "breeze 120");
    rpm = dir.read_write_file("rpm", u32, 1200);
    dir.read_write_binary_file("curve", array(u8, 4), [20, 40, 70, 100]);

    // Callbacks give a value a text form of its own.
    dir.read_write_callback_file(
      "mode",
      u8,
      0,
      (mode, m) => seq_printf(m, "%s\n", MODES[READ_ONCE(mode.value)]),
      (mode, text) => {
        if (!MODES.includes(text)) return -EINVAL;
        WRITE_ONCE(mode.value, MODES.indexOf(text));
        return 0;
      },
    );

    // A scope owns one struct, and a directory of files for its members.
    dir.scope("limits", limits, { low: 600, high: 3000 }, (data, scoped) => {
      scoped.read_write_file("low", address_of(data, "low"));
      scoped.read_write_file("high", address_of(data, "high"));
    });
  },

  exit() {
    pr_info("stopping from %u rpm\n", READ_ONCE(rpm.value));
    dir.dispose();
  },
});
