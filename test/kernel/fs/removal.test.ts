import { describe, expect, it } from "vitest";
import { ECANCELED, ENOENT } from "../../../src/kernel/core/errno.ts";
import { sys_close, sys_open } from "../../../src/kernel/fs/open.ts";
import { sys_poll } from "../../../src/kernel/fs/poll.ts";
import { sys_delete_module } from "../../../src/kernel/module/load.ts";
import { programs } from "../../support/machine.ts";
import { DEBUG, loaded } from "./session.ts";

describe("removal", () => {
  it.each([
    [
      "/proc/f",
      `proc_create_single("f", 0, null, (m) => (seq_printf(m, "%d", use()), 0))`,
      `remove_proc_entry("f", null)`,
    ],
    [
      "/sys/kernel/f",
      "sysfs_create_file(kernel_kobj, attr)",
      "sysfs_remove_file(kernel_kobj, attr)",
    ],
    [
      `${DEBUG}/f`,
      `debugfs_create_file("f", 0o444, null, null, { ...DEFINE_SIMPLE_ATTRIBUTE((d, v) => (v.value = use(), 0), null, "%llu"), owner: null })`,
      `debugfs_lookup_and_remove("f", null)`,
    ],
    [
      `${DEBUG}/d/f`,
      `dir = new Dir("d"); dir.read_callback_file("f", u8, 0, (v, m) => seq_printf(m, "%d", use() + v.value))`,
      "dir.dispose()",
    ],
    [`${DEBUG}/metricfs/f/values`, "gauge.init(null)", "gauge.exit()"],
  ])("of %s waits for calls in progress under any schedule", (path, creation, removal) => {
    const outcomes = new Set();
    for (let seed = 1; seed <= 25; seed++) {
      const machine = loaded(
        `let data, dir;
        function use() { const p = data; if (${seed % 2}) msleep(5); return p[0]; }
        const attr = __ATTR_RO("f", (kobj, attr, buf) => sysfs_emit(buf, "%d", use()));
        const gauge = METRIC_EXPORT_INT("f", "", null, null, (e) => METRIC_EMIT_INT(e, use()));
        function init() { data = kmalloc(1, GFP_KERNEL); data[0] = 7; ${creation}; }
        function exit() { ${removal}; data[0] = 8; kfree(data); }`,
        { seed },
      );
      const readers = [1, 2].map(() => machine.start(programs.read(path)));
      if (seed % 3 === 0) machine.settle();
      expect(machine.run(sys_delete_module("test", false))).toBe(0);
      for (const reader of readers) {
        const result = machine.finish(reader);
        outcomes.add(result < 0 ? "refused" : result.trim());
      }
      expect(machine.found).toEqual([]);
    }
    expect([...outcomes].sort()).toEqual(["7", "refused"]);
  });

  it("releases each open /proc file exactly once, whether close or removal comes first", () => {
    for (let seed = 1; seed <= 40; seed++) {
      const machine = loaded(
        `const open = variable(atomic_t);
        const ops = { proc_open: () => (atomic_inc(open), 0), proc_release: () => (msleep(1), atomic_dec(open), 0) };
        function init() { proc_create("f", 0, null, ops); }
        function exit() { remove_proc_entry("f", null); pr_info("%d open\\n", atomic_read(open)); }`,
        { seed },
      );
      const users = [0, 1, 50].map((wait) =>
        machine.start(
          (function* () {
            const fd = yield* sys_open("/proc/f", 0);
            yield* sys_poll(fd, 0, wait);
            yield* sys_close(fd);
          })(),
        ),
      );
      if (seed % 2) machine.settle();
      machine.rmmod();
      for (const user of users) machine.finish(user);
      expect([machine.dmesg.at(-1), machine.found]).toEqual(["0 open", []]);
    }
  });

  it("cancels a debugfs call that has asked for it", () => {
    const machine = loaded(`const woken = DECLARE_COMPLETION();
      function read(file) {
        const cancellation = { cancel: (entry, data) => complete(data), cancel_data: woken };
        debugfs_enter_cancellation(file, cancellation);
        wait_for_completion(woken);
        debugfs_leave_cancellation(file, cancellation);
        return -ECANCELED;
      }
      function init() { debugfs_create_file("f", 0o444, null, null, { read }); }
      function exit() { debugfs_lookup_and_remove("f", null); }`);
    const reader = machine.start(programs.read(`${DEBUG}/f`));
    machine.settle();
    expect([machine.rmmod(), reader.result, machine.found]).toEqual([0, -ECANCELED, []]);
  });

  it("lets a call in progress name the directory that is being removed", () => {
    const machine = loaded(`let dir;
      function write() { msleep(5); return PTR_ERR(debugfs_create_dir("late", dir)); }
      function init() { dir = debugfs_create_dir("d", null); debugfs_create_file("f", 0o200, dir, null, { write }); }
      function exit() { debugfs_remove(dir); }`);
    const writer = machine.start(programs.write(`${DEBUG}/d/f`, "x"));
    machine.settle();
    expect([machine.rmmod(), writer.result, machine.found]).toEqual([0, -ENOENT, []]);
  });

  it("does not wait for a call that has oopsed", () => {
    const machine =
      loaded(`function read(file) { debugfs_file_get(file.f_path.dentry); return file.private_data.x; }
      function init() { debugfs_create_file_unsafe("f", 0o444, null, null, { read }); }
      function exit() { debugfs_lookup_and_remove("f", null); }`);
    machine.read(`${DEBUG}/f`);
    expect([machine.rmmod(), machine.found]).toEqual([0, ["null-dereference:1"]]);
  });
});
