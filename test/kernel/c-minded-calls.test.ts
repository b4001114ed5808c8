// Functions that are there mainly for C, called from TypeScript.
import { describe, expect, it } from "vitest";
import { O_RDWR } from "../../src/kernel/fs/flags.ts";
import * as sys from "../../src/user/syscalls.ts";
import { lineOf, Machine } from "../support/machine.ts";

function logOf(statements, before = "") {
  const machine = new Machine();
  machine.load(`${before}
    const say = (...all) => pr_info("%s\\n", all.join(" "));
    const copyOf = (text) => kstrdup(text, GFP_KERNEL);
    function init() { ${statements}; return 0; }`);
  expect(machine.found).toEqual([]);
  return machine.dmesg;
}

function withDevice(methods) {
  return `const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "it", fops: { ${methods} } });
    function init() { return misc_register(misc); }`;
}

describe("the library", () => {
  it("reads options", () => {
    const statements = String.raw`
      const [rest, name, value] = [variable(charp), variable(charp), variable(charp)];
      const [one, list] = [variable(int), variable(array(int, 5))];
      rest.value = copyOf("-7,x");
      say(get_option(rest, one), one.value);
      get_options("1,4-6", 5, list);
      say(list[0], list[1], list[4], parse_option_str("ro,sync", "sync"), parse_option_str("sync", "syn"));
      const left = next_arg(copyOf('name="a b" quiet'), name, value);
      pr_info("%s|%s|%s\n", name.value, value.value, left)`;
    expect(logOf(statements)).toEqual(["2 -7", "4 1 6 true false", "name|a b|quiet"]);
  });

  it("escapes text, and spells sizes", () => {
    const statements = String.raw`const text = kzalloc(16, GFP_KERNEL);
      pr_info("%d %s\n", string_escape_mem("a\n", 2, text, 16, ESCAPE_ANY, "\n"), text);
      pr_info("%d %s\n", string_unescape("\\x41\\101", text, 16, UNESCAPE_ANY), text);
      pr_info("%d %s\n", string_get_size(3, 512, STRING_UNITS_2, text, 16), text)`;
    expect(logOf(statements)).toEqual(["3 a\\n", "2 AA", "8 1.50 KiB"]);
  });

  it("parses UUIDs, hashes names and approximates fractions", () => {
    const statements = `const spelt = "00112233-4455-6677-0809-0a0b0c0d0e0f";
      const [uuid, guid, top, bottom] = [array(u8, 16), array(u8, 16), ulong, ulong].map((type) => variable(type));
      say(uuid_parse(spelt, uuid), uuid[1], guid_parse(spelt, guid), guid[1], uuid_is_valid(spelt));
      const hash = (name) => full_name_hash(null, name, 2);
      say(hash("abc") === hash("abd"), hash("ab") === hash("aB"));
      rational_best_approximation(31415, 10000, 255, 31, top, bottom);
      say(top.value, bottom.value)`;
    expect(logOf(statements)).toEqual(["0 17 0 34 true", "true false", "22 7"]);
  });

  it("walks a klist, from its start or from a node", () => {
    const statements = `
      const [list, walk, a, b] = [klist, klist_iter, klist_node, klist_node].map((type) => variable(type));
      klist_init(list, null, null);
      klist_add_tail(a, list);
      klist_add_tail(b, list);
      klist_iter_init(list, walk);
      say(klist_next(walk) === a);
      klist_iter_exit(walk);
      klist_iter_init_node(list, walk, a);
      say(klist_next(walk) === b);
      klist_iter_exit(walk);
      klist_del(a);
      say(klist_node_attached(a), klist_node_attached(b))`;
    expect(logOf(statements)).toEqual(["true", "true", "false true"]);
  });
});

describe("the core", () => {
  it("knows a signal's number, a terminal's, and whether debug lines are on", () => {
    const statements = `say(valid_signal(0), valid_signal(64), valid_signal(65), DYNAMIC_DEBUG_BRANCH());
      say(tty_devnum(vc_cons[fg_console].d.port.tty) === MKDEV(4, 1))`;
    expect(logOf(statements)).toEqual(["true true false false", "true"]);
  });

  it("ends a thread at do_exit", () => {
    const statements = `const thread = get_task_struct(kthread_run(() => do_exit(7), null, "brief"));
      msleep(1);
      say(kthread_stop_put(thread))`;
    expect(logOf(statements)).toEqual(["7"]);
  });

  it("redirects a function to its static stub, until that is deactivated", () => {
    const machine = new Machine();
    machine.load(`const real = () => 1;
      function stubs(test) {
        kunit_activate_static_stub(test, real, () => 2);
        KUNIT_EXPECT_EQ(test, kunit_static_stub(test, real)(), 2);
        kunit_deactivate_static_stub(test, real);
        KUNIT_EXPECT_NULL(test, kunit_static_stub(test, real));
      }
      export default kunit_test_suite({ name: "s", test_cases: [KUNIT_CASE(stubs), {}] });`);
    expect(machine.dmesg).toContain("ok 1 s");
  });
});

describe("files", () => {
  it("go into /proc with the file_operations of before 5.6", () => {
    const machine = new Machine();
    machine.load(`import { proc_create_fops } from "kmod/legacy";
      const read = (file, to, size, at) => simple_read_from_buffer(to, size, at, "old", 3);
      function init() { proc_create_fops("old", 0o444, null, { read }, null); return 0; }`);
    expect(machine.cat("/proc/old")).toBe("old");
  });

  it("give an empty read and an oops from a filesystem's methods on a device", () => {
    const text = `function both(iocb, iter) {
        pr_info("%d %d\\n", is_sync_kiocb(iocb), iov_iter_rw(iter) === WRITE);
        if (iov_iter_rw(iter) === READ) return generic_file_read_iter(iocb, iter);
        return generic_file_write_iter(iocb, iter);
      }
      ${withDevice("read_iter: both, write_iter: both")}`;
    const machine = new Machine();
    machine.load(text);
    expect([machine.read("/dev/it"), machine.write("/dev/it", "x")]).toEqual(["", undefined]);
    expect(machine.dmesg.slice(0, 2)).toEqual(["1 0", "1 1"]);
    expect(machine.found).toEqual([`null-dereference:${lineOf(text, "file_write_iter")}`]);
  });

  it("can have no name", () => {
    const machine = new Machine();
    machine.load(`const nameless = { unlocked_ioctl: (file) => file.private_data.answer };
      ${withDevice('unlocked_ioctl: () => anon_inode_getfd("[it]", nameless, { answer: 42 }, O_RDONLY)')}`);
    function* use() {
      const fd = yield* sys.ioctl(yield* sys.open("/dev/it", O_RDWR), 0x6b01, 0);
      return [fd, yield* sys.ioctl(fd, 0x6b01, 0)];
    }
    expect(machine.run(use())).toEqual([4, 42]);
  });
});
