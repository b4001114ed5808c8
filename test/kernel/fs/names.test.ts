import { expect } from "vitest";
import { table } from "../../support/table.ts";

table(
  "spells out a device number, and finds a file's dentry",
  `const text = variable(array(char, 16));
  [print_dev_t(text, MKDEV(511, 70000)), string_of(text) === "511:70000\\n"] ⇒ 10 1
  string_of(format_dev_t(text, MKDEV(10, 3))) ⇒ 10:3
  proc_create("named", 0o444, null, { proc_read: (file, buf, count, ppos) => simple_read_from_buffer(buf, count, ppos, file_dentry(file).d_name.name, 5) });`,
  `function exit() { remove_proc_entry("named", null); }`,
  (machine) => expect(machine.cat("/proc/named")).toBe("named"),
);
