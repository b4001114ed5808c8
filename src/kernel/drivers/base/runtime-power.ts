// A device's `power` directory, as Linux has it for a driver with no runtime power management.
import type { Blocking } from "../../core/context.ts";
import { EINVAL, EIO } from "../../core/errno.ts";
import { directory, type Inode } from "../../fs/inode.ts";
import { attributeFile } from "../../fs/sysfs/attribute-file.ts";
import { settingFile, valueFile } from "../../fs/sysfs/value-file.ts";

/** A file that holds one of some words, at first the first. */
function choiceFile(words: readonly string[], chosen?: (word: string) => void): Inode {
  let choice = words[0] as string;
  const choose = (line: string): number => {
    if (!words.includes(line)) return -EINVAL;
    choice = line;
    chosen?.(line);
    return 0;
  };
  return settingFile(() => choice, choose);
}

function* noAutosuspend(): Blocking<number> {
  return -EIO;
}

export function powerDirectory(): Inode {
  const home = directory();
  home.populate = () => {
    // Writing "on" to `control` forbids runtime suspend, by holding a reference.
    let forbidden = false;
    const files = {
      async: choiceFile(["disabled", "enabled"]),
      autosuspend_delay_ms: attributeFile({
        mode: 0o644,
        show: noAutosuspend,
        store: noAutosuspend,
      }),
      control: choiceFile(["auto", "on"], (word) => {
        forbidden = word === "on";
      }),
      runtime_active_kids: valueFile(() => 0),
      runtime_enabled: valueFile(() => (forbidden ? "disabled & forbidden" : "disabled")),
      runtime_usage: valueFile(() => Number(forbidden)),
      runtime_status: valueFile(() => "unsupported"),
      runtime_active_time: valueFile(() => 0),
      runtime_suspended_time: valueFile(() => 0),
    };
    for (const [name, file] of Object.entries(files)) home.add(name, file);
  };
  return home;
}
