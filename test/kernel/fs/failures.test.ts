import { expect, it } from "vitest";
import { Machine } from "../../support/machine.ts";

const EXAMPLES = ["motd", "squares", "kettle", "knobs", "fan", "tollgate", "old_proc"];
const PORTS = [
  "procfs/procfs",
  "seqfile/seqfile_bars",
  "sysfs/sysfs",
  "sysfs/sysfs_tray",
  "debugfs-files/debugfs_files",
  "debugfs-removal/debugfs_removal",
  "debugfs-values/debugfs_values",
];

it.each([
  ...EXAMPLES.map((name) => `modules/${name}`),
  ...PORTS.map((name) => `fixtures/linux/${name}`),
])(
  "%s leaves nothing behind, whichever of its calls fails",
  (path) => {
    let failing = 0;
    for (let calls = 1; failing <= calls; failing++) {
      const machine = new Machine({ races: true });
      calls = 0;
      machine.kernel.faultInjector = () => calls++ === failing;
      if (machine.insmod(`${path}.ts`) === 0) expect(machine.rmmod(path.split("/").at(-1))).toBe(0);
      expect(machine.found).toEqual([]);
    }
    expect(failing).toBeGreaterThan(1);
  },
  30_000,
);
