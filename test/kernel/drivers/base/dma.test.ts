import { expect, it } from "vitest";
import { Machine } from "../../../support/machine.ts";
import { table } from "../../../support/table.ts";

const DEVICE = 'const pdev = platform_device_register_simple("dma", -1, null, 0), dev = pdev.dev;';

table(
  "keeps the masks of a platform device, and gives another device none unless it is coerced",
  `${DEVICE} const other = root_device_register("other");
  [dev.dma_mask.value, dev.coherent_dma_mask] ⇒ 4294967295 4294967295
  [dma_set_mask(dev, DMA_BIT_MASK(8)), dma_set_mask(dev, DMA_BIT_MASK(36)), dev.dma_mask.value, dev.coherent_dma_mask] ⇒ -5 0 68719476735 4294967295
  [dma_set_mask_and_coherent(other, DMA_BIT_MASK(32)), dma_coerce_mask_and_coherent(other, DMA_BIT_MASK(33)), other.dma_mask.value] ⇒ -5 0 8589934591
  const wide = platform_device_register_full({ name: "wide", dma_mask: DMA_BIT_MASK(36) });
  [wide.dev.dma_mask.value, wide.dev.coherent_dma_mask] ⇒ 68719476735 68719476735
  platform_device_unregister(wide); root_device_unregister(other); platform_device_unregister(pdev);`,
);

table(
  "lends a buffer to a device",
  `${DEVICE} const buffer = kzalloc(64, GFP_KERNEL), handle = dma_map_single(dev, buffer, 64, DMA_FROM_DEVICE);
  phys_to_virt(handle + 9).value = 7; dma_sync_single_for_cpu(dev, handle + 8, 8, DMA_FROM_DEVICE);
  [dma_mapping_error(dev, handle), dma_mapping_error(dev, DMA_MAPPING_ERROR), buffer[9]] ⇒ 0 -12 7
  dma_sync_single_for_device(dev, handle, 64, DMA_FROM_DEVICE); dma_unmap_single(dev, handle, 64, DMA_FROM_DEVICE);
  kfree(buffer); platform_device_unregister(pdev);`,
);

const UNMAP = "dma_unmap_single(dev, handle, 64, DMA_TO_DEVICE);";

it.each([
  ["", "freed-while-in-use:4"],
  [UNMAP + UNMAP, "kernel-warning:3"],
  ["dma_unmap_single(dev, handle, 32, DMA_TO_DEVICE);", "kernel-warning:3"],
  [`dma_sync_single_for_cpu(dev, handle + 1, 64, DMA_TO_DEVICE); ${UNMAP}`, "kernel-warning:3"],
  [`dma_map_single(dev, variable(u64), 8, DMA_TO_DEVICE); ${UNMAP}`, "kernel-warning:3"],
  ["dma_map_single(dev, buffer, 65, DMA_TO_DEVICE);", "out-of-bounds:3"],
  ["dma_map_single(dev, buffer, 64, DMA_NONE);", "bad-argument:3"],
])("finds the mistake in a streaming mapping with `%s`", (statement, finding) => {
  const machine = new Machine();
  machine.load(`function init() { ${DEVICE}
    const buffer = kzalloc(64, GFP_KERNEL), handle = dma_map_single(dev, buffer, 64, DMA_TO_DEVICE);
    ${statement}
    kfree(buffer); platform_device_unregister(pdev); return 0; }`);
  expect(machine.found).toEqual([finding]);
});
