import { expect, it } from "vitest";
import { Machine } from "../../../support/machine.ts";
import { table } from "../../../support/table.ts";

table(
  "reads the properties that a platform device was given",
  `const pdev = platform_device_register_full({ name: "p", id: -1, properties }), { dev } = pdev;
  const byte = variable(u8, 0), half = variable(u16, 0), word = variable(u32, 7), wide = variable(u64, 0), pair = variable(array(u32, 2)), text = variable(charp, null), texts = variable(array(charp, 3));
  [device_property_read_u32(dev, "none", word), device_property_read_u32(dev, "flag", word), device_property_read_u32(dev, "byte", word), word.value] ⇒ -22 -61 -75 7
  [device_property_read_u8(dev, "byte", byte), device_property_read_u16(dev, "half", half), device_property_read_u32(dev, "word", word), device_property_read_u64(dev, "wide", wide)] ⇒ 0 0 0 0
  [byte.value, half.value, word.value, wide.value] ⇒ 200 60000 80 18446744073709551615
  [device_property_read_u32_array(dev, "range", pair, 3), device_property_read_u32_array(dev, "range", pair, 2), pair[0], pair[1]] ⇒ -75 0 5 9
  [device_property_count_u8(dev, "range"), device_property_count_u32(dev, "range"), device_property_count_u32(dev, "flag"), device_property_count_u32(dev, "none")] ⇒ 8 2 0 -22
  [device_property_present(dev, "word"), device_property_read_bool(dev, "flag"), device_property_read_bool(dev, "none")] ⇒ 1 1 0
  [device_property_read_string(dev, "label", text), text.value, device_property_read_string(dev, "flag", text), device_property_read_string(dev, "none", text)] ⇒ 0 hall -61 -22
  [device_property_read_string_array(dev, "modes", texts, 3), texts[1], device_property_string_array_count(dev, "modes")] ⇒ 2 on 2
  [device_property_match_string(dev, "modes", "on"), device_property_match_string(dev, "modes", "up"), device_property_match_string(dev, "none", "on")] ⇒ 1 -61 -22
  [device_property_read_u8_array(dev, "bytes", byte, 1), device_property_read_u16_array(dev, "halves", half, 1), device_property_read_u64_array(dev, "wides", wide, 1)] ⇒ 0 0 0
  [byte.value, half.value, wide.value, device_property_count_u16(dev, "halves"), device_property_count_u64(dev, "wides")] ⇒ 1 3 6 3 2
  device_add_software_node(dev, { properties }) ⇒ -16
  platform_device_unregister(pdev);
  const bare = platform_device_alloc("q", -1);
  [device_property_present(bare.dev, "word"), device_add_software_node(bare.dev, { properties }), device_property_present(bare.dev, "word")] ⇒ 0 0 1
  device_remove_software_node(bare.dev);
  device_property_read_u32(bare.dev, "word", word) ⇒ -22
  platform_device_put(bare);`,
  `const properties = [PROPERTY_ENTRY_U8("byte", 200), PROPERTY_ENTRY_U16("half", 60000), PROPERTY_ENTRY_U32("word", 80), PROPERTY_ENTRY_U32("word", 81), PROPERTY_ENTRY_U64("wide", 2n ** 64n - 1n),
    PROPERTY_ENTRY_U8_ARRAY("bytes", [1, 2]), PROPERTY_ENTRY_U16_ARRAY("halves", [3, 4, 5]), PROPERTY_ENTRY_U64_ARRAY("wides", [6, 7]),
    PROPERTY_ENTRY_U32_ARRAY("range", [5, 9]), PROPERTY_ENTRY_BOOL("flag"), PROPERTY_ENTRY_STRING("label", "hall"), PROPERTY_ENTRY_STRING_ARRAY("modes", ["off", "on"])];`,
);

it("warns of a property that is read as the wrong kind", () => {
  const machine = new Machine();
  machine.load(`function init() {
    const pdev = platform_device_alloc("p", -1);
    device_create_managed_software_node(pdev.dev, [PROPERTY_ENTRY_STRING("s", "x"), PROPERTY_ENTRY_U64("n", 1)], null);
    const asNumber = device_property_read_u32(pdev.dev, "s", variable(u32));
    const asText = device_property_read_string(pdev.dev, "n", variable(charp));
    pr_info("%d %d\\n", asNumber, asText);
    platform_device_put(pdev);
    return 0;
  }`);
  expect(machine.dmesg.at(-1)).toBe("-71 -71");
  expect(machine.findings.map(({ sites }) => sites[0].line)).toEqual([4, 5]);
});
