export * from "./io.ts";
export {
  type register_block,
  register_mmio_block,
  register_port_block,
  release_mem_region,
  release_region,
  request_mem_region,
  request_region,
  resource_size,
  unregister_mmio_block,
  unregister_port_block,
} from "./io-space.ts";
export * from "./ports.ts";
// No device here needs the pause that these add.
export {
  inb as inb_p,
  inl as inl_p,
  inw as inw_p,
  outb as outb_p,
  outl as outl_p,
  outw as outw_p,
} from "./ports.ts";
