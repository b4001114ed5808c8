// Structs as compiled C sees them: tables in kernel memory, and objects through raw pointers.
import { describe, expect, it } from "vitest";
import * as k from "../../../src/index.ts";
import { loadedModules } from "../../../src/kernel/core/module.ts";
import { call } from "../../../src/kernel/core/symbol.ts";
import { readable, stringOf } from "../../../src/kernel/data/cstring.ts";
import { kernelStructs } from "../../../src/kernel/data/kernel-struct.ts";
import { objectAt, pointerToObject } from "../../../src/kernel/data/mirror.ts";
import { pointerAt } from "../../../src/kernel/data/reference.ts";
import { rowsOf } from "../../../src/kernel/data/table.ts";
import { staticVariable } from "../../../src/kernel/data/variable.ts";
import { File } from "../../../src/kernel/fs/file.ts";
import { directory, regularFile } from "../../../src/kernel/fs/inode.ts";
import { currentTaskStruct } from "../../../src/kernel/process/task-struct.ts";
import { Machine } from "../../support/machine.ts";
import { runInit } from "../../support/script.ts";

const struct = (name) => kernelStructs().get(`struct ${name}`);

/** Runs a generator, or a plain function, in a process. */
function run(body, machine = new Machine()) {
  function* program() {
    const result = body();
    if (result) yield* result;
    return "finished";
  }
  return { machine, result: machine.run(program()) };
}

function runClean(body) {
  const { machine, result } = run(body);
  expect(machine.findings.map(({ message }) => message)).toEqual([]);
  expect(result).toBe("finished");
  return machine;
}

/** C's `static struct NAME rows[] = { ... }`, with a zeroed row at the end. */
function inMemory(name, ...rows) {
  const type = struct(name);
  const start = k.cast(type, staticVariable(k.array(k.u8, type.size * (rows.length + 1))));
  for (const [index, row] of rows.entries()) Object.assign(start.add(index), row);
  return start;
}

/** C's `void *list[] = { ..., NULL }`, decayed to a pointer. */
function pointerList(...items) {
  return staticVariable(k.array(k.ptr(), items.length + 1), items).add(0);
}

function openFile() {
  return new File(directory().add("notes", regularFile(0o644, {})), k.O_RDWR, 0);
}

describe("a declaration", () => {
  it.each([
    ["file_operations", 264, "release", 120],
    ["proc_ops", 96, "proc_lseek", 40],
    ["platform_device_id", 32, "driver_data", 24],
    ["device_driver", 144, "probe", 56],
    ["block_device_operations", 144, "owner", 120],
  ])("lays struct %s out as Linux does", (name, size, member, offset) => {
    expect([struct(name).size, struct(name).member(member).offset]).toEqual([size, offset]);
  });

  it("is found by its name in C", () => {
    expect(kernelStructs().get("struct task_struct")).toBe(k.task_struct);
    expect(kernelStructs().get("atomic_t")).toBe(k.atomic_t);
  });
});

describe("the mirror of an object", () => {
  it("has one address, which leads back to the object", () => {
    runClean(() => {
      const file = openFile();
      const pointer = pointerToObject(k.file, file);
      expect(pointerToObject(k.file, file) === pointer).toBe(true);
      expect(+pointerToObject(k.file, openFile())).not.toBe(+pointer);
      expect(objectAt(k.cast(k.file, pointerAt(+pointer))) === file).toBe(true);
      expect(staticVariable(k.ptr(), pointer).value === file).toBe(true);
    });
  });

  it("reads and writes a member through a pointer to it", () => {
    runClean(() => {
      const file = openFile();
      const kept = staticVariable(k.ptr(), k.address_of(pointerToObject(k.file, file), "f_pos"));
      const position = kept.value;
      position.value = 7;
      expect(file.f_pos).toBe(7);
      file.f_pos = 0x1234;
      k.cast(k.u8, position)[0] = 0xff;
      expect([position.value, file.f_pos]).toEqual([0x12ff, 0x12ff]);
      k.memset(position, 0, 8);
      expect(file.f_pos).toBe(0);
      expect(objectAt(k.container_of(position, k.file, "f_pos")) === file).toBe(true);
    });
  });

  it("stores pointers, and reaches nested structs", () => {
    runClean(() => {
      const file = openFile();
      const pointer = pointerToObject(k.file, file);
      const state = staticVariable(k.int, 5);
      pointer.private_data = state;
      expect(file.private_data.value).toBe(5);
      const dentry = pointerToObject(k.dentry, pointer.f_path.dentry);
      expect([dentry.d_name.name, dentry.d_name.len]).toEqual(["notes", 5]);
      const path = pointerToObject(struct("path"), objectAt(pointer.f_path));
      expect(objectAt(k.container_of(path, k.file, "f_path")) === file).toBe(true);
    });
  });

  it("shows a string as an array of char", () => {
    runClean(() => {
      const task = currentTaskStruct();
      const { comm } = pointerToObject(k.task_struct, task);
      expect(stringOf(comm)).toBe("kmod");
      k.snprintf(comm, 16, "job-%d", 12);
      expect(task.comm).toBe("job-12");
      k.strscpy(comm, "ab", 16);
      // A byte beyond the NUL is kept until the string grows to it.
      comm[4] = 0;
      comm[3] = "d";
      comm[2] = "c";
      const copy = staticVariable(k.array(k.char, 16));
      k.memcpy(copy, comm, 16);
      expect([task.comm, stringOf(copy)]).toEqual(["abcd", "abcd"]);
    });
  });

  it.each([
    [/pid of a task_struct cannot be changed/, (task) => (task.pid = 99)],
    [/blocked.sig.0 of a task_struct cannot be changed/, (task) => (task.blocked.sig[0] = 1)],
    [/offset 16 of a 16-byte array in a task_struct/, (task) => (task.comm[16] = 1)],
  ])("refuses a store that cannot take: %s", (message, store) => {
    const { machine } = run(() => void store(pointerToObject(k.task_struct, currentTaskStruct())));
    expect(machine.findings[0].message).toMatch(message);
  });
});

describe("a table in kernel memory", () => {
  const read = (_file, buf, count, ppos) => k.simple_read_from_buffer(buf, count, ppos, "hi\n", 3);

  it("serves a misc device, and its owner is the module itself", () => {
    const machine = runInit("");
    const module = machine.kernel.enter(() => loadedModules().get("test"));
    let references = 0;
    run(function* () {
      const owner = pointerToObject(struct("module"), module);
      expect(stringOf(owner.name)).toBe("test");
      function open() {
        references = module.refcount;
        return 0;
      }
      const fops = inMemory("file_operations", { owner, read, open });
      const misc = { minor: k.MISC_DYNAMIC_MINOR, name: readable("raw"), fops };
      yield* call(k.misc_register, inMemory("miscdevice", misc));
    }, machine);
    expect([machine.cat("/dev/raw"), references, machine.found]).toEqual(["hi\n", 1, []]);
    expect(machine.write("/dev/raw", "x")).toBe(-k.EINVAL);
  });

  it("serves /proc and debugfs", () => {
    const machine = runClean(() => {
      k.proc_create("raw", 0, null, inMemory("proc_ops", { proc_read: read }));
      k.debugfs_create_file("raw", 0o444, null, null, inMemory("file_operations", { read }));
    });
    expect(machine.cat("/proc/raw")).toBe("hi\n");
    expect(machine.cat("/sys/kernel/debug/raw")).toBe("hi\n");
  });

  it("binds a platform driver by its ids, and adds its groups", () => {
    const machine = runClean(function* () {
      const show = (dev, _attr, buf) =>
        k.sysfs_emit(buf, "%d\n", k.to_platform_device(dev).id_entry.driver_data);
      const attr = { name: readable("model"), mode: 0o444 };
      const attrs = pointerList(inMemory("device_attribute", { attr, show }).attr);
      const group = inMemory("attribute_group", { name: readable("info"), attrs });
      const ids = [
        { name: "one", driver_data: 1 },
        { name: "two", driver_data: 2 },
      ];
      const driver = inMemory("platform_driver", {
        driver: { name: readable("raw"), dev_groups: pointerList(group) },
        id_table: inMemory("platform_device_id", ...ids),
      });
      yield* call(k.platform_driver_register, driver);
      yield* call(k.platform_device_register_simple, "two", -1, null, 0);
    });
    expect(machine.cat("/sys/devices/platform/two/info/model")).toBe("2\n");
  });

  it("walks the records of a seq_file", () => {
    const machine = runClean(() => {
      const walk = inMemory("seq_operations", {
        start: (_m, pos) => (pos.value < 2 ? pos : null),
        next: (_m, _v, pos) => (++pos.value < 2 ? pos : null),
        stop() {},
        show: (m) => k.seq_printf(m, "%d;", pointerToObject(k.seq_file, m).index),
      });
      k.proc_create_seq("raw", 0, null, walk);
    });
    expect(machine.cat("/proc/raw")).toBe("0;1;");
  });

  it("looks a GPIO up in a flexible array of rows", () => {
    runClean(() => {
      const table = k.cast(struct("gpiod_lookup_table"), staticVariable(k.array(k.u8, 24 + 80)));
      const row = k.cast(struct("gpiod_lookup"), k.cast(k.u8, table).add(24));
      Object.assign(row, { key: readable("board"), chip_hwnum: 4, con_id: readable("led") });
      k.gpiod_add_lookup_table(table);
      expect(k.desc_to_gpio(k.gpiod_get(null, readable("led"), k.GPIOD_IN))).toBe(
        k.desc_to_gpio(k.gpio_to_desc(4)),
      );
    });
  });

  it("is a finding if its list has no sentinel", () => {
    const { machine } = run(() => {
      const rows = inMemory("debugfs_reg32", { offset: 4 });
      rowsOf(struct("debugfs_reg32"), rows, () => false);
    });
    expect(machine.findings[0].kind).toBe("out-of-bounds");
  });

  it("is refused if it is of another kind", () => {
    const { machine } = run(() => void k.register_chrdev(0, "raw", inMemory("proc_ops", {})));
    expect(machine.findings[0].message).toMatch(/file_operations, but got .* struct proc_ops/);
  });
});

describe("a literal's members", () => {
  const misc = (fops) =>
    runInit("misc_register(misc);", {
      top: `const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "m", fops: ${fops} });`,
    });

  it("name a proc_ops that is given to misc_register", () => {
    const machine = misc("{ proc_read: () => 0 }");
    expect(machine.found).toEqual(["wrong-operations:1"]);
    expect(machine.findings[0].help).toMatch(/rename proc_read to read/);
    expect(machine.ls("/dev")).toContain("m");
  });

  it("may include those of Linux that kmod ignores", () => {
    expect(misc("{ fsync: () => 0, splice_read: null }").found).toEqual([]);
  });

  it("are a warning if the struct lacks them, and the device still works", () => {
    const machine = misc("{ write: () => 1, helper: 1 }");
    expect(machine.findings).toMatchObject([
      { severity: "warning", message: "struct file_operations has no member helper" },
    ]);
    expect(machine.write("/dev/m", "x")).toBe(1);
  });

  it.each([
    ["attribute_group", "sysfs_create_group(kernel_kobj, { attrs: [], stray: 1 })"],
    ["kobj_type", "kobject_init(variable(kobject, {}), { release() {}, stray: 1 })"],
    ["class", 'class_register({ name: "c", stray: 1 })'],
    ["bus_type", 'bus_register({ name: "b", stray: 1 })'],
    ["platform_driver", 'platform_driver_register({ driver: { name: "d" }, stray: 1 })'],
    ["device_driver", 'platform_driver_register({ driver: { name: "d", stray: 1 } })'],
    ["dev_pm_ops", 'platform_driver_register({ driver: { name: "d", pm: { stray: 1 } } })'],
    [
      "platform_device_id",
      'platform_driver_register({ driver: { name: "d" }, id_table: [{ name: "a", stray: 1 }] })',
    ],
    ["led_trigger", 'led_trigger_register({ name: "t", stray: 1 })'],
    ["gpiod_lookup_table", "gpiod_add_lookup_table({ table: [], stray: 1 })"],
  ])("are checked in a struct %s", (name, statement) => {
    expect(runInit(`${statement};`).findings[0].message).toBe(`struct ${name} has no member stray`);
  });
});
