import { expect, it } from "vitest";
import { EINVAL, ENXIO, ESPIPE, O_RDWR, SEEK_CUR, SEEK_END, SEEK_SET } from "../../../src/index.ts";
import { SEEK_DATA, SEEK_HOLE } from "../../../src/kernel/fs/flags.ts";
import { lookup } from "../../../src/kernel/fs/namei.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { sys_lseek } from "../../../src/kernel/fs/read-write.ts";
import { Machine } from "../../support/machine.ts";
import { table } from "../../support/table.ts";

const device = (
  methods,
) => `const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "m", fops: { owner: THIS_MODULE, ${methods} } });
  function exit() { misc_deregister(misc); }`;

const SEEKS = [
  [3, SEEK_SET],
  [2, SEEK_CUR],
  [-1, SEEK_END],
  [11, SEEK_SET],
  [-1, SEEK_SET],
  [4, SEEK_HOLE],
  [10, SEEK_DATA],
];

function* seekAround() {
  const fd = yield* sys_open("/dev/m", O_RDWR);
  const results = [];
  for (const [offset, whence] of SEEKS) results.push(yield* sys_lseek(fd, offset, whence));
  return results;
}

it.each([
  ["llseek: noop_llseek", [0, 0, 0, 0, 0, 0, 0]],
  [
    "llseek: default_llseek, open(inode) { i_size_write(inode, 10); return 0; }",
    [3, 5, 9, 11, -EINVAL, 10, -ENXIO],
  ],
  [
    "llseek: (file, offset, whence) => fixed_size_llseek(file, offset, whence, 10)",
    [3, 5, 9, -EINVAL, -EINVAL, -EINVAL, -EINVAL],
  ],
  [
    "llseek: seq_lseek, open: (_, file) => { file.private_data = null; return single_open(file, () => 0, null); }, release: single_release",
    [3, 5, -EINVAL, 11, -EINVAL, -EINVAL, -EINVAL],
  ],
  ["llseek: noop_llseek, open: nonseekable_open", Array(7).fill(-ESPIPE)],
])("seeks with %s", (methods, positions) => {
  const machine = new Machine();
  machine.load(`${device(methods)} const init = () => misc_register(misc);`);
  expect([machine.run(seekAround()), machine.findings]).toEqual([positions, []]);
});

table(
  "builds an ioctl number and takes it apart",
  `const cmd = _IOWR("k", 7, u64);
  [cmd.toString(16), _IOC_DIR(cmd), _IOC_TYPE(cmd), _IOC_NR(cmd), _IOC_SIZE(cmd), _IOC_SIZE(0xffffffff)] ⇒ c0086b07 3 107 7 8 16383
  [poll_requested_events(null), poll_does_not_wait(null)] ⇒ 4294967295 1`,
);

table(
  "passes a 32-bit ioctl on with its pointer",
  "misc_register(misc) ⇒ 0",
  device(`unlocked_ioctl(file, cmd, arg) {
    if (cmd === 100) return in_compat_syscall() ? -EPERM : compat_ptr_ioctl(file, 101, arg);
    if (cmd === 101) return arg + 1;
    return Number(compat_ptr(2 ** 32 + arg) === u64_to_user_ptr(arg));
  }`),
  (machine) =>
    expect([100, 102].map((cmd) => machine.ioctl("/dev/m", cmd, 4096))).toEqual([4097, 1]),
);

table(
  "copies a write into a buffer, as far as it has room",
  "misc_register(misc) ⇒ 0",
  `const text = variable(array(u8, 5)), on = variable(bool);
  ${device(`write(_file, buf, count, ppos) {
    const written = simple_write_to_buffer(text, 4, ppos, buf, count);
    pr_info("%s %d %d %d\\n", text, ppos.value, kstrtobool_from_user(buf, count, on), on.value);
    return written;
  }`)}`,
  (machine) => {
    expect([machine.write("/dev/m", "online"), machine.write("/dev/m", "?")]).toEqual([4, 1]);
    expect(machine.dmesg.slice(-2)).toEqual(["onli 4 0 1", "?nli 1 -22 1"]);
  },
);

table(
  "walks a list for a seq_file, and notices a full buffer",
  `const head = LIST_HEAD(), a = variable(list_head), b = variable(list_head), position = variable(loff_t, 0); list_add_tail(a, head); list_add_tail(b, head);
  [seq_list_start(head, 1) === b, seq_list_start(head, 2), seq_list_start_head(head, 0) === head, seq_list_start_head(head, 1) === a] ⇒ 1 null 1 1
  [seq_list_next(a, head, position) === b, seq_list_next(b, head, position), position.value] ⇒ 1 null 2
  proc_set_size(proc_create_single("long", 0, null, (m) => { seq_puts(m, "x".repeat(5000)); pr_info("%d\\n", seq_has_overflowed(m)); return 0; }), 77);`,
  'function exit() { remove_proc_entry("long", null); }',
  (machine) => {
    expect(machine.cat("/proc/long")).toHaveLength(5000);
    expect(machine.dmesg.slice(-2)).toEqual(["1", "0"]);
    expect(machine.kernel.enter(() => lookup("/proc/long").i_size)).toBe(77);
  },
);

table(
  "renames a debugfs file, and removes it once it has been let go",
  `top = debugfs_create_dir("top", null); const inner = debugfs_create_dir("inner", top), make = (name) => debugfs_create_file(name, 0o444, top, null, { owner: THIS_MODULE });
  const moved = make("a"), held = make("b");
  [debugfs_rename(top, moved, top, "b"), debugfs_rename(top, moved, inner, "c") === moved, debugfs_file_get(held)] ⇒ ERR -22 1 0
  debugfs_file_put(held); debugfs_remove(held);`,
  "let top; function exit() { debugfs_remove(top); }",
  (machine) => {
    const top = "/sys/kernel/debug/top";
    expect([machine.ls(top), machine.ls(`${top}/inner`)]).toEqual([["inner"], ["c"]]);
  },
);
