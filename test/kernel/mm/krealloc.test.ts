// What krealloc leaves in the bytes that it adds. Linux: mm/slab_common.c.
import { describe } from "vitest";
import { table } from "../../support/table.ts";

describe.each([
  ["in place", 30, 1],
  ["by moving", 100, 0],
])("krealloc that grows %s", (_, size, same) => {
  table(
    "keeps the old bytes, and zeroes the new ones for __GFP_ZERO",
    `const old = kzalloc(20, GFP_KERNEL), address = formatted("%px", old);
    memset(old, 7, 20);
    const grown = krealloc(old, ${size}, GFP_KERNEL | __GFP_ZERO);
    formatted("%px", grown) === address ⇒ ${same}
    [grown[0], grown[19], grown[20], grown[${size - 1}]] ⇒ 7 7 0 0
    kfree(grown);`,
  );
});
