import { expect } from "vitest";
import { table } from "../../../support/table.ts";

table(
  "reserves numbers across majors, and gives them back",
  `[MAJOR(0x0f100005), MINOR(0x0f1fffff)] ⇒ 241 1048575
  [register_chrdev_region(MKDEV(240, 0xfffff), 2, "a"), register_chrdev_region(MKDEV(241, 0), 1, "b"), register_chrdev_region(MKDEV(512, 0), 1, "c")] ⇒ 0 -16 -22
  unregister_chrdev_region(MKDEV(240, 0xfffff), 2);
  [register_chrdev(241, "old", { owner: THIS_MODULE }), register_chrdev_region(MKDEV(241, 255), 1, "b")] ⇒ 0 -16
  unregister_chrdev(241, "old");
  register_chrdev_region(MKDEV(241, 255), 1, "b") ⇒ 0
  unregister_chrdev_region(MKDEV(241, 255), 1);`,
);

table(
  "opens an allocated cdev, which holds its parent",
  `cls = class_create("c"); const dev = device_create(cls, null, MKDEV(240, 3), null, "d"), before = kref_read(dev.kobj.kref);
  chars = cdev_alloc(); chars.owner = THIS_MODULE; chars.ops = { owner: THIS_MODULE, open(inode) { pr_info("%d:%d\\n", imajor(inode), iminor(inode)); return 0; } };
  cdev_set_parent(chars, dev.kobj);
  [cdev_add(chars, MKDEV(240, 3), 1), kref_read(dev.kobj.kref) - before] ⇒ 0 1`,
  "let cls, chars; function exit() { cdev_del(chars); device_destroy(cls, MKDEV(240, 3)); class_destroy(cls); }",
  (machine) => {
    machine.read("/dev/d");
    expect(machine.dmesg.at(-1)).toBe("240:3");
  },
);
