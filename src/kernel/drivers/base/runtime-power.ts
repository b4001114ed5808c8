// A device's `power` directory, as Linux has it for a driver with no runtime power management.
import { EINVAL } from "../../core/errno.ts";
import { directory, type Inode } from "../../fs/inode.ts";
import { settingFile, valueFile } from "../../fs/sysfs/value-file.ts";

export function powerDirectory(): Inode {
  const home = directory();
  home.populate = () => {
    let control = "auto";
    const choose = (line: string): number => {
      if (line !== "auto" && line !== "on") return -EINVAL;
      control = line;
      return 0;
    };
    home.add(
      "control",
      settingFile(() => control, choose),
    );
    home.add(
      "runtime_status",
      valueFile(() => "unsupported"),
    );
    for (const name of ["runtime_active_time", "runtime_suspended_time"]) {
      home.add(
        name,
        valueFile(() => 0),
      );
    }
  };
  return home;
}
