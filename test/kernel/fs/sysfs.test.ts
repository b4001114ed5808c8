import { describe, expect, it } from "vitest";
import { EEXIST, ENOENT } from "../../../src/kernel/core/errno.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { EPOLLERR, EPOLLPRI, sys_poll } from "../../../src/kernel/fs/poll.ts";
import { Machine } from "../../support/machine.ts";
import { DEBUG, loaded, readFrom } from "./session.ts";

const SHOW = `function show(kobj, attr, buf) { return sysfs_emit(buf, "%s", attr.attr.name); }`;

describe("sysfs", () => {
  it("takes an attribute in each of its forms", () => {
    const machine = loaded(`${SHOW}
      const wrapper = struct({ id: int, inner: kobj_attribute });
      const a = __ATTR_RO("a", show);
      const b = variable(kobj_attribute, __ATTR("b", 0o444, show, null));
      const c = variable(kobj_attribute, { attr: { name: "c", mode: 0o444 }, show });
      const d = { attr: { name: "d", mode: 0o444 }, show };
      const e = variable(wrapper, { id: 7, inner: __ATTR_RO("e", (kobj, attr, buf) => sysfs_emit(buf, "%d", container_of(attr, wrapper, "inner").id)) });
      const f = { attr: { name: "f", mode: 0o444 }, show };
      function init() { return sysfs_create_group(kernel_kobj, { name: "g", attrs: [a, b.attr, c, d, e.inner.attr, f.attr, null] }); }`);
    expect([..."abcdef"].map((name) => machine.cat(`/sys/kernel/g/${name}`)).join("")).toBe(
      "abcd7f",
    );
  });

  it("wakes a poller at sysfs_notify", () => {
    const machine = loaded(`${SHOW}
      const attr = __ATTR_RW("f", show, (kobj) => (sysfs_notify(kobj, null, "f"), 1));
      function init() { return sysfs_create_file(kernel_kobj, attr); }`);
    const poller = machine.start(
      (function* () {
        const fd = yield* sys_open("/sys/kernel/f", 0);
        yield* readFrom(fd, 0);
        return yield* sys_poll(fd, EPOLLPRI, -1);
      })(),
    );
    machine.settle();
    expect(poller.task.exited).toBe(false);
    machine.write("/sys/kernel/f", "x");
    expect(poller.result).toBe(EPOLLPRI | EPOLLERR);
  });

  it("lets a store remove its own file with sysfs_remove_file_self", () => {
    const machine =
      loaded(`const attr = __ATTR_WO("f", (kobj, attr) => Number(sysfs_remove_file_self(kobj, attr.attr)));
      function init() { return sysfs_create_file(kernel_kobj, attr); }`);
    expect([machine.write("/sys/kernel/f", "x"), machine.write("/sys/kernel/f", "x")]).toEqual([
      1,
      -ENOENT,
    ]);
    expect(machine.found).toEqual([]);
  });

  it("asks is_visible again when a group is updated", () => {
    const machine = loaded(`${SHOW}
      let shown = 0;
      const group = { name: "g", attrs: [__ATTR_RO("a", show), __ATTR_RO("b", show)],
        is_visible: (kobj, attr, i) => (shown === 0 ? SYSFS_GROUP_INVISIBLE : i < shown ? attr.mode : 0) };
      const more = __ATTR_WO("more", (kobj) => (shown = (shown + 1) % 3, sysfs_update_group(kobj, group) || 1));
      function init() { return sysfs_create_group(kernel_kobj, group) || sysfs_create_file(kernel_kobj, more); }`);
    const listings = [0, 1, 2, 3].map(
      () => [machine.ls("/sys/kernel/g"), machine.write("/sys/kernel/more", "x")][0],
    );
    expect(listings).toEqual([-ENOENT, ["a"], ["a", "b"], -ENOENT]);
  });

  it("leaves nothing of a group that fails", () => {
    const machine = new Machine();
    const result = machine.load(`${SHOW}
      function init() { return sysfs_create_group(kernel_kobj, { name: "g", attrs: [__ATTR_RO("a", show), __ATTR_RO("a", show)] }); }`);
    expect([result, machine.ls("/sys/kernel/g")]).toEqual([-EEXIST, -ENOENT]);
    expect(machine.dmesg).toContain("sysfs: cannot create duplicate filename '/kernel/g/a'");
  });

  it("keeps a link on its target when that is renamed", () => {
    const machine = loaded(`${SHOW}
      function init() {
        const kobj = kobject_create_and_add("old", kernel_kobj);
        sysfs_create_file(kobj, __ATTR_RO("f", show));
        return sysfs_create_link(fs_kobj, kobj, "link") || kobject_rename(kobj, "new");
      }`);
    expect(machine.cat("/sys/fs/link/f")).toBe("f");
  });

  it("keeps the members of a kset under it, and sends their events", () => {
    const machine = loaded(`const member = struct({ kobj: kobject, id: int });
      const member_attribute = struct({ attr: attribute, show: ptr(), store: ptr() });
      const id = variable(member_attribute, __ATTR("id", 0o444, (it, buf) => sysfs_emit(buf, "%d", it.id), null));
      const ktype = {
        release(kobj) { pr_info("released %s\\n", kobject_name(kobj)); kfree(container_of(kobj, member, "kobj")); },
        sysfs_ops: { show: (kobj, attr, buf) => container_of(attr, member_attribute, "attr").show(container_of(kobj, member, "kobj"), buf) },
        default_groups: ATTRIBUTE_GROUPS([id.attr]),
      };
      let set;
      function init() {
        set = kset_create_and_add("set", { uevent: (kobj, env) => add_uevent_var(env, "NAME=%s", kobj.name) }, kernel_kobj);
        const it = cast(member, kzalloc(sizeof(member), GFP_KERNEL));
        it.id = 5;
        it.kobj.kset = set;
        return kobject_init_and_add(it.kobj, ktype, null, "a/%d", 1) || kobject_uevent(it.kobj, KOBJ_ADD) || kobject_rename(it.kobj, "b");
      }
      function exit() {
        const found = kset_find_obj(set, "b");
        const path = kobject_get_path(found, GFP_KERNEL);
        pr_info("%s\\n", path);
        kfree(path);
        kobject_put(found);
        kobject_put(found);
        kset_unregister(set);
      }`);
    expect(machine.cat("/sys/kernel/set/b/id")).toBe("5");
    machine.rmmod();
    expect(machine.found).toEqual([]);
    expect(machine.dmesg.slice(-2)).toEqual(["/kernel/set/b", "released b"]);
    expect(machine.cat(`${DEBUG}/uevents`).split("\n")).toEqual([
      "ACTION=add DEVPATH=/kernel/set/a!1 SUBSYSTEM=set NAME=a!1 SEQNUM=1",
      "ACTION=move DEVPATH=/kernel/set/b SUBSYSTEM=set DEVPATH_OLD=/kernel/set/a!1 NAME=b SEQNUM=2",
      "ACTION=remove DEVPATH=/kernel/set/b SUBSYSTEM=set NAME=b SEQNUM=3",
      "",
    ]);
  });
});
