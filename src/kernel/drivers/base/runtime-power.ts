// A device's `power` directory, as Linux has it for a driver with no runtime power management.
import type { Blocking } from "../../core/context.ts";
import { EINVAL, EIO } from "../../core/errno.ts";
import { directory, type Inode } from "../../fs/inode.ts";
import { attributeFile } from "../../fs/sysfs/attribute-file.ts";
import { settingFile, valueFile } from "../../fs/sysfs/value-file.ts";

function controlFile(): Inode {
  let control = "auto";
  const choose = (line: string): number => {
    if (line !== "auto" && line !== "on") return -EINVAL;
    control = line;
    return 0;
  };
  return settingFile(() => control, choose);
}

function* noAutosuspend(): Blocking<number> {
  return -EIO;
}

export function powerDirectory(): Inode {
  const home = directory();
  home.populate = () => {
    const files = {
      autosuspend_delay_ms: attributeFile({
        mode: 0o644,
        show: noAutosuspend,
        store: noAutosuspend,
      }),
      control: controlFile(),
      runtime_status: valueFile(() => "unsupported"),
      runtime_active_time: valueFile(() => 0),
      runtime_suspended_time: valueFile(() => 0),
    };
    for (const [name, file] of Object.entries(files)) home.add(name, file);
  };
  return home;
}
