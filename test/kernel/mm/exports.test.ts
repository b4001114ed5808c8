import { expect, it } from "vitest";
import { O_RDWR } from "../../../src/kernel/fs/flags.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { loadMapped, MAP_SHARED, PROT_READ, sys_mmap } from "../../../src/kernel/mm/mmap/mmap.ts";
import { Machine } from "../../support/machine.ts";
import { table } from "../../support/table.ts";

table(
  "names a page in each of its ways",
  `const G = GFP_KERNEL, first = alloc_pages(G | __GFP_ZERO, 1), second = nth_page(first, 1), pfn = page_to_pfn(second), bytes = page_to_virt(second);
  kmap(second)[1] = 7; kunmap(second); const local = kmap_local_page(second); local[2] = 8; kunmap_local(local);
  [bytes[1], __va(page_to_phys(second))[2], __pa(bytes) / PAGE_SIZE - pfn, virt_to_pfn(bytes) - page_to_pfn(first), pfn_to_page(pfn) === second] ⇒ 7 8 0 1 1
  SetPageReserved(first); const reserved = PageReserved(first); ClearPageReserved(first); get_page(first);
  [reserved, PageReserved(first), page_count(first), (put_page(first), page_ref_count(first)), pfn_valid(pfn), pfn_valid(2 ** 40), totalram_pages()] ⇒ 1 0 2 1 1 0 262144
  __free_pages(first, 1); const address = __get_free_page(G); ulong_to_ptr(address)[4095] = 1; free_page(address); free_pages_exact(alloc_pages_exact(9000, G), 9000);
  const areas = [__vmalloc(8, G | __GFP_ZERO), vcalloc(2, 4), kvcalloc(2, 4, G)], spare = vmalloc_array(2, 4096);
  [areas.map((area) => area[7]), vmalloc_to_pfn(spare) === page_to_pfn(vmalloc_to_page(spare)), vcalloc(2 ** 40, 2 ** 40), vmalloc_array(2 ** 40, 2 ** 40)] ⇒ 0 0 0 1 null null
  for (const area of [...areas, spare]) kvfree(area);
  const grown = krealloc_array(kmemdup("ab", 2, G), 100, 4, G); grown[399] = 1; might_alloc(G);
  [grown[1], krealloc_array(grown, 2 ** 40, 2 ** 40, G), gfpflags_allow_blocking(G), gfpflags_allow_blocking(GFP_ATOMIC)] ⇒ 98 null 1 0
  kfree_sensitive(grown); kfree_sensitive(null); kmemleak_not_leak(kmalloc(8, G)); kmemleak_ignore(kmalloc(8, G));`,
);

table(
  "allocates from caches and pools",
  `const G = GFP_KERNEL, entry = struct({ a: u64, b: u64, c: u64 }), cache = KMEM_CACHE(entry, 0), one = kmem_cache_zalloc(cache, G);
  [kmem_cache_size(cache), one[23], kmem_cache_shrink(cache), (kmem_cache_free(cache, one), kmem_cache_shrink(cache))] ⇒ 24 0 1 0
  const use = (pool) => { const element = mempool_alloc(pool, G); element[23] = 1; mempool_free(element, pool); return pool; };
  mempool_destroy(use(mempool_create_slab_pool(2, cache))); const own = variable(mempool_t), inPlace = (error) => { mempool_exit(use(own)); return error; };
  [inPlace(mempool_init(own, 2, mempool_alloc_slab, mempool_free_slab, cache)), inPlace(mempool_init(own, 2, mempool_kmalloc, mempool_kfree, 24))] ⇒ 0 0
  [inPlace(mempool_init_slab_pool(own, 1, cache)), inPlace(mempool_init_kmalloc_pool(own, 1, 24))] ⇒ 0 0
  kmem_cache_destroy(cache);`,
);

/** Sixteen bytes that read back what was written, at a physical address and at a port. */
const CHIP = `const cells = new Array(16).fill(0);
  const registers = { name: "chip", size: 16, read: (at, width) => cells.slice(at, at + width).reduceRight((sum, byte) => sum * 256 + byte, 0),
    write(at, value, width) { for (let i = 0; i < width; i++) cells[at + i] = (value >>> (8 * i)) & 255; } };
  const chip = { ...registers, start: 0xfe000000 }, ports = { ...registers, start: 0x378 }, hex = (...values) => values.map((value) => value.toString(16));`;

table(
  "reaches registers in every width",
  `register_mmio_block(chip); const io = ioremap_wc(chip.start, 16); writeq(0x8807060504030201n, io);
  hex(readb(io), readb_relaxed(io.add(1)), ioread8(io.add(7)), readw(io), readw_relaxed(io), ioread16(io), ioread16be(io)) ⇒ 1 2 88 201 201 201 102
  hex(readl_relaxed(io), ioread32(io.add(4)), ioread32be(io), readq(io)) ⇒ 4030201 88070605 1020304 8807060504030201
  const after = (write) => { memset_io(io, 0, 4); write(0x11223344, io); return readl(io).toString(16); };
  [writeb, writeb_relaxed, iowrite8, writew, writew_relaxed, iowrite16, iowrite16be, writel_relaxed, iowrite32, iowrite32be].map(after) ⇒ 44 44 44 3344 3344 3344 4433 11223344 11223344 44332211
  const copy = variable(array(u8, 4)); memcpy_toio(io.add(12), "abc", 4); memcpy_fromio(copy, io.add(12), 4);
  [string_of(copy), register_port_block(ports), request_region(0x378, 8, "lp") !== null, request_region(0x37f, 1, "other")] ⇒ abc 0 1 null
  outl(0x11223344, 0x378); outw(0x5566, 0x378); outb(0x177, 0x378);
  hex(inb(0x379), inw(0x378), inl(0x378), inb(0x60)) ⇒ 55 5577 11225577 ff
  outl_p(0x11223344, 0x378); outw_p(0x5566, 0x378); outb_p(0x77, 0x378);
  hex(inb_p(0x379), inw_p(0x378), inl_p(0x378)) ⇒ 55 5577 11225577
  const run = variable(array(u8, 9), "--------"); outsl(0x378, "....abcd", 2); outsw(0x378, "..ef", 2); outsb(0x378, ".g", 2);
  [(insl(0x378, run, 2), string_of(run)), (insw(0x378, run, 2), string_of(run)), (insb(0x378, run, 2), string_of(run))] ⇒ gfcdgfcd gfgfgfcd gggfgfcd
  release_region(0x378, 8); unregister_port_block(ports);
  proc_create_single("regs", 0, null, (m) => { debugfs_print_regs32(m, [{ name: "id", offset: 4 }], 1, io, "> "); return 0; }); undo = () => iounmap(io);`,
  `${CHIP} let undo; function exit() { remove_proc_entry("regs", null); undo(); unregister_mmio_block(chip); }`,
  (machine) => expect(machine.cat("/proc/regs")).toBe("> id = 0x88070605\n"),
);

it.each([
  ["return vm_insert_page(vma, vma.vm_start, memory);"],
  ["return vm_iomap_memory(vma, page_to_phys(memory), PAGE_SIZE);"],
  [
    "return io_remap_pfn_range(vma, vma.vm_start, page_to_pfn(memory), PAGE_SIZE, pgprot_noncached(pgprot_writecombine(vma.vm_page_prot)));",
  ],
  [
    "vm_flags_set(vma, VM_MIXEDMAP); vma.vm_ops = { fault: (vmf) => vmf_insert_page(vma, vmf.address, memory) }; return 0;",
  ],
  [
    "vm_flags_set(vma, VM_PFNMAP); vma.vm_ops = { fault: (vmf) => vmf_insert_pfn(vma, vmf.address, page_to_pfn(memory)) }; return 0;",
  ],
])("maps a page with %s", (mmap) => {
  function* firstByte() {
    const fd = yield* sys_open("/dev/m", O_RDWR);
    return (yield* loadMapped(yield* sys_mmap(4096, PROT_READ, MAP_SHARED, fd, 0), 1))[0];
  }
  const machine = new Machine();
  machine.load(`let memory; const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "m", fops: { mmap(file, vma) { ${mmap} } } });
    function init() { memory = alloc_page(GFP_KERNEL | __GFP_ZERO); page_address(memory)[0] = 42; return misc_register(misc); }
    function exit() { misc_deregister(misc); __free_page(memory); }`);
  expect([machine.run(firstByte()), machine.rmmod(), machine.found]).toEqual([42, 0, []]);
});

table(
  "shares coherent memory with a device",
  `const pdev = platform_device_register_simple("dma", -1, null, 0), dev = pdev.dev, handle = variable(dma_addr_t);
  [DMA_BIT_MASK(64), dma_set_mask_and_coherent(dev, DMA_BIT_MASK(32)), dma_set_coherent_mask(dev, DMA_BIT_MASK(8))] ⇒ 18446744073709551615 0 -5
  const ring = dma_alloc_coherent(dev, 5000, handle, GFP_KERNEL); phys_to_virt(handle.value + 4999).value = 9;
  [ring[0], ring[4999], handle.value % 8192, dma_alloc_coherent(dev, 1 << 30, variable(dma_addr_t), GFP_KERNEL | __GFP_NOWARN)] ⇒ 0 9 0 null
  dma_free_coherent(dev, 5000, ring, handle.value);
  dmam_alloc_coherent(dev, 64, handle, GFP_KERNEL)[63] ⇒ 0
  platform_device_unregister(pdev);`,
);

it.each([
  ["dma_free_coherent(dev, 32, ring, handle.value);", "mismatched-free:3"],
  ["dma_free_coherent(dev, 64, ring, 0);", "mismatched-free:3"],
  ["kfree(ring);", "mismatched-free:3"],
  ["", "memory-leak:2"],
])("finds the mistake in freeing a DMA buffer with `%s`", (statement, finding) => {
  const machine = new Machine();
  machine.load(`function init() { const pdev = platform_device_register_simple("dma", -1, null, 0), dev = pdev.dev;
    const handle = variable(dma_addr_t), ring = dma_alloc_coherent(dev, 64, handle, GFP_KERNEL);
    ${statement}
    platform_device_unregister(pdev); return 0; }`);
  machine.rmmod();
  expect(machine.found).toEqual([finding]);
});

table(
  "maps a page with preemption off",
  `const one = alloc_page(GFP_KERNEL), bytes = kmap_atomic(one); bytes[9] = 3; const inside = in_atomic(); kunmap_atomic(bytes); flush_dcache_page(one);
  [inside, in_atomic(), page_address(one)[9]] ⇒ 1 0 3
  __free_page(one);`,
);
