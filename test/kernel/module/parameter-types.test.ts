import { expect, it } from "vitest";
import { EINVAL, ERANGE } from "../../../src/index.ts";
import { Machine } from "../../support/machine.ts";
import { table } from "../../support/table.ts";

it.each([
  ["byte", "u8", "0xff", "255", "256", -ERANGE],
  ["short", "s16", "-32768", "-32768", "32768", -ERANGE],
  ["ushort", "u16", "65535", "65535", "-1", -EINVAL],
  ["int", "int", "-010", "-8", "2147483648", -ERANGE],
  ["ullong", "u64", "0xffffffffffffffff", "18446744073709551615", "18446744073709551616", -ERANGE],
  ["hexint", "uint", "255", "0x0000ff", "ff", -EINVAL],
  ["invbool", "bool", "n", "N", "2", -EINVAL],
  ["bint", "int", "y", "1", "2", -EINVAL],
])("parses and prints a parameter of type %s", (name, type, text, shown, refused, error) => {
  const machine = new Machine();
  machine.load(`const p = module_param_cb({ set: param_set_${name}, get: param_get_${name} }, variable(${type}), 0o644);
    export default defineModule({ name: "m", license: "GPL", params: { p } });`);
  const path = "/sys/module/m/parameters/p";
  expect([machine.write(path, text), machine.write(path, refused)]).toEqual([text.length, error]);
  expect([machine.cat(path), machine.findings]).toEqual([`${shown}\n`, []]);
});

table(
  "counts the reference that a module holds while it loads",
  `[module_refcount(THIS_MODULE), try_module_get(THIS_MODULE), module_refcount(THIS_MODULE)] ⇒ 1 1 2
  module_put(THIS_MODULE);`,
);
