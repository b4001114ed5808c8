import { expect, it } from "vitest";
import { Machine } from "../../support/machine.ts";
import { table } from "../../support/table.ts";

/** Loads a debugfs file with these operations, whose private data is `data`. */
function withFile(operations, top = "const data = null;") {
  const machine = new Machine({ races: true });
  machine.load(`${top} const fops = ${operations}; let entry;
    function init() { entry = debugfs_create_file_unsafe("f", 0o644, null, data, fops); return 0; }
    function exit() { debugfs_remove(entry); }`);
  return machine;
}
const FILE = "/sys/kernel/debug/f";

const NUMBER = `const data = variable(u64), get = (at, out) => { out.value = at.value; return 0; }, set = (at, value) => { at.value = value; return 0; };`;
const attribute = (read, write) =>
  `{ open: (inode, file) => simple_attr_open(inode, file, get, set, "%lld\\n"), release: simple_attr_release, read: ${read}, write: ${write} }`;
const ENTRIES = `const item = struct({ n: int, node: list_head, hashed: hlist_node }), items = variable(array(item, 2), [{ n: 1 }, { n: 2 }]), list = LIST_HEAD(), chain = HLIST_HEAD(), data = null;
  for (const entry of items) { list_add_tail(entry.node, list); hlist_add_head(entry.hashed, chain); }`;
const walking = (start, next, head, member) =>
  `DEFINE_SEQ_ATTRIBUTE({ start(m, pos) { rcu_read_lock(); return ${start}(${head}, pos.value); }, next: (m, at, pos) => ${next}(at, ${head}, pos), stop: () => rcu_read_unlock(),
    show(m, at) { seq_vprintf(m, "%d", [at === SEQ_START_TOKEN || at === list ? 0 : container_of(at, item, "${member}").n]); return 0; } })`;

it.each([
  [
    "simple_attr_write",
    attribute("simple_attr_read", "simple_attr_write"),
    NUMBER,
    { "0x10": 4, "-1": -22 },
    "16\n",
  ],
  [
    "simple_attr_write_signed",
    attribute("simple_attr_read", "simple_attr_write_signed"),
    NUMBER,
    { "-1": 2 },
    "-1\n",
  ],
  [
    "debugfs_attr_write",
    attribute("debugfs_attr_read", "debugfs_attr_write"),
    NUMBER,
    { 7: 1, "-1": -22 },
    "7\n",
  ],
  [
    "debugfs_attr_write_signed",
    attribute("debugfs_attr_read", "debugfs_attr_write_signed"),
    NUMBER,
    { "-2": 2 },
    "-2\n",
  ],
  [
    "debugfs_write_file_bool",
    "{ open: simple_open, read: debugfs_read_file_bool, write: debugfs_write_file_bool }",
    "const data = variable(bool);",
    { on: 2 },
    "Y\n",
  ],
  [
    "debugfs_read_file_str",
    "{ open: simple_open, read: debugfs_read_file_str }",
    'const data = variable(charp, "text");',
    {},
    "text\n",
  ],
  [
    "DEFINE_SHOW_STORE_ATTRIBUTE",
    `DEFINE_SHOW_STORE_ATTRIBUTE((m) => { seq_printf(m, "%d", debugfs_real_fops(m.file) === fops); return 0; }, () => -EPERM)`,
    undefined,
    { x: -1 },
    "1",
  ],
  [
    "single_open_size",
    `{ open: (inode, file) => single_open_size(file, (m) => { seq_path(m, file.f_path, "f"); return 0; }, null, 9000), read_iter: seq_read_iter, release: single_release }`,
    undefined,
    {},
    "/sys/kernel/debug/\\146",
  ],
  [
    "__seq_open_private",
    `{ open(inode, file) { __seq_open_private(file, { start: (m, pos) => pos.value ? null : m.private, next(m, at, pos) { pos.value++; return null; }, stop() {}, show(m, at) { seq_puts(m, at); return 0; } }, 4)[0] = 65; return 0; }, read: seq_read, release: seq_release_private }`,
    undefined,
    {},
    "A",
  ],
  [
    "seq_list_start_rcu",
    walking("seq_list_start_rcu", "seq_list_next_rcu", "list", "node"),
    ENTRIES,
    {},
    "12",
  ],
  [
    "seq_list_start_head_rcu",
    walking("seq_list_start_head_rcu", "seq_list_next_rcu", "list", "node"),
    ENTRIES,
    {},
    "012",
  ],
  [
    "seq_hlist_start",
    walking("seq_hlist_start", "seq_hlist_next", "chain", "hashed"),
    ENTRIES,
    {},
    "21",
  ],
  [
    "seq_hlist_start_rcu",
    walking("seq_hlist_start_rcu", "seq_hlist_next_rcu", "chain", "hashed"),
    ENTRIES,
    {},
    "21",
  ],
  [
    "seq_hlist_start_head_rcu",
    walking("seq_hlist_start_head_rcu", "seq_hlist_next_rcu", "chain", "hashed"),
    ENTRIES,
    {},
    "021",
  ],
])("serves a file with %s", (_name, operations, top, writes, text) => {
  const machine = withFile(operations, top);
  for (const [written, result] of Object.entries(writes))
    expect(machine.write(FILE, written)).toBe(result);
  expect([machine.cat(FILE), machine.cat(FILE, 1), machine.rmmod(), machine.found]).toEqual([
    text,
    text,
    0,
    [],
  ]);
});

it.each([
  [
    "write(file, buf)",
    "[strnlen_user(buf, 9), strnlen_user(buf, 2), strnlen_user(null, 9)]",
    "4,3,0",
  ],
  [
    "write(file, buf)",
    "[access_ok(buf, 9), access_ok(buf, 2 ** 60), clear_user(buf.add(1), 1), strnlen_user(buf, 9), clear_user(null, 3)]",
    "true,false,0,2,3",
  ],
  [
    "write(file, buf)",
    "[PTR_ERR(strndup_user(buf, 3)), PTR_ERR(strndup_user(null, 3)), ((copy) => [string_of(copy), kfree(copy)][0])(strndup_user(buf, 4))]",
    "-22,-14,abc",
  ],
  [
    "write_iter(iocb, from)",
    "[iov_iter_count(from), (iov_iter_advance(from, 1), copy_from_iter(data, 9, from)), string_of(data), iov_iter_count(from)]",
    "4,3,bc,0",
  ],
  [
    "write(file, buf)",
    "[copy_struct_from_user(data, 3, buf, 4), copy_struct_from_user(data, 2, buf, 4), copy_struct_from_user(data, 9, buf, 2), string_of(data), copy_struct_from_user(data, 9, null, 2)]",
    "0,-7,0,ab,-14",
  ],
  [
    "write_iter(iocb, from)",
    "[copy_from_iter_full(data, 5, from), copy_from_iter_full(data, 1, from), copy_to_iter_full('xyzw', 4, from), copy_to_iter_full('x', 1, from), iov_iter_count(from)]",
    "false,true,false,true,2",
  ],
  [
    "write(file, buf, count, ppos)",
    "[memory_read_from_buffer(data, 2, ppos, 'xyz', 3), memory_read_from_buffer(data, 2, ppos, 'xyz', 3), string_of(data), (i_size_write(file.f_inode, 7), i_size_read(file.f_inode))]",
    "2,1,zy,7",
  ],
  [
    "write(file)",
    "[generic_file_llseek(file, 5, SEEK_SET), generic_file_llseek(file, -6, SEEK_CUR), generic_file_llseek(file, 2, SEEK_END), generic_file_llseek_size(file, -1, SEEK_END, 9, 8), generic_file_llseek_size(file, 10, SEEK_SET, 9, 8)]",
    "5,-22,2,7,-22",
  ],
  [
    "write(file)",
    "[no_seek_end_llseek(file, 5, SEEK_SET), no_seek_end_llseek(file, 0, SEEK_END), no_seek_end_llseek_size(file, 2, SEEK_CUR, 7), no_seek_end_llseek_size(file, 1, SEEK_CUR, 7)]",
    "5,-22,7,-22",
  ],
  [
    "write(file, buf)",
    "[__copy_to_user(buf, 'x', 1), raw_copy_to_user(buf.add(1), 'y', 1), __put_user(122, buf.add(2)), __copy_from_user(data, buf, 2), raw_copy_from_user(data.add(2), buf.add(2), 1), __get_user(data[3], buf), string_of(data), raw_copy_to_user(null, 'x', 1)]",
    "0,0,0,0,0,0,xyzx,1",
  ],
])("gives Linux's results in %s: %s", (method, expression, results) => {
  const operations = `{ ${method} { printk("%s\\n", String(${expression})); return 4; } }`;
  const machine = withFile(operations, "const data = variable(array(u8, 9));");
  machine.write(FILE, "abc\0");
  expect([machine.found, machine.dmesg.at(-1)]).toEqual([[], results]);
});

it("fills a read with iov_iter_zero", () => {
  expect(withFile("{ read_iter: (iocb, to) => iov_iter_zero(9, to) }").read(FILE, 2)).toBe("\0\0");
});

table(
  "carries data to /proc, debugfs and metric files",
  `dir = proc_mkdir_data("d", 0, null, "parent"); const show = (m) => { seq_printf(m, "%s %s", pde_data(file_inode(m.file)), proc_get_parent_data(file_inode(m.file))); return 0; };
  proc_set_user(proc_create_single_data("single", 0, dir, show, "a"), 1, 1); proc_create_data("ops", 0, dir, DEFINE_PROC_SHOW_ATTRIBUTE(show), "b");
  proc_create_seq_data("seq", 0, dir, { start: (m, pos) => pos.value ? null : SEQ_START_TOKEN, next(m, at, pos) { pos.value++; return null; }, stop() {}, show }, "c");
  top = debugfs_create_dir("d", null); debugfs_create_xul("x", 0o444, top, word);
  [debugfs_initialized(), dget(top) === top, (dput(top), d_inode(top).i_mode.toString(8)), _IOC(_IOC_READ, 107, 1, 4)] ⇒ 1 1 40755 2147773185
  metrics = [metric_register("n", null, "A number.", null, null, (e) => metric_emit_int_value(e, 5, null, null), false, false, THIS_MODULE), metric_register("s", null, "A string.", "k", null, (e) => metric_emit_str_value(e, "v", "a", null), true, false, THIS_MODULE)];`,
  `let dir, top, metrics; const word = variable(ulong, 255);
  function exit() { proc_remove(dir); debugfs_remove(top); for (const metric of metrics) metric_unregister(metric); }`,
  (machine) => {
    const proc = ["single", "ops", "seq"].map((name) => machine.cat(`/proc/d/${name}`));
    expect(proc).toEqual(["a parent", "b parent", "c parent"]);
    const debug = ["d/x", "metricfs/n/values", "metricfs/s/values"];
    expect(debug.map((name) => machine.cat(`/sys/kernel/debug/${name}`))).toEqual([
      "0x00000000000000ff\n",
      "5\n",
      "a v\n",
    ]);
  },
);

it("runs the forms that Linux has removed", () => {
  const machine = new Machine();
  machine.load(`import { defineModule, GPIOF_IN, gpio_request, gpio_free, proc_create_single_data, proc_remove, file_inode, seq_printf } from "kmod";
    import { gpio_free_array, gpio_request_array, gpio_set_debounce, PDE_DATA } from "kmod/legacy";
    const pins = [{ gpio: 3, flags: GPIOF_IN, label: "a" }]; let entry;
    function show(m) { const results = [gpio_request_array(pins, 1), gpio_set_debounce(3, 10)]; gpio_free_array(pins, 1);
      seq_printf(m, "%s %s %d", PDE_DATA(file_inode(m.file)), String(results), gpio_request(3, "b")); gpio_free(3); return 0; }
    function init() { entry = proc_create_single_data("f", 0, null, show, "data"); return 0; }
    function exit() { proc_remove(entry); }`);
  expect([machine.cat("/proc/f"), machine.rmmod(), machine.found]).toEqual([
    "data 0,-524 0",
    0,
    [],
  ]);
});
