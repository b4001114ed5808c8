import { expect } from "vitest";
import { O_RDWR } from "../../../src/index.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { MAP_SHARED, PROT_READ, sys_mmap } from "../../../src/kernel/mm/mmap/mmap.ts";
import { table } from "../../support/table.ts";

table(
  "rounds sizes up as the allocators do",
  `[1, 4096, 4097, 16384, 16385].map((size) => get_order(size)) ⇒ 0 0 1 2 3
  [0, 1, 65, 129, 193, 8193, 4194305].map((size) => kmalloc_size_roundup(size)) ⇒ 0 8 96 192 256 16384 4194305
  [PAGE_ALIGNED(8192), PAGE_ALIGNED(8200), ZERO_OR_NULL_PTR(null), ZERO_OR_NULL_PTR(kmalloc(0, GFP_KERNEL))] ⇒ 1 0 1 1
  const small = kmalloc_array(10, 10, GFP_KERNEL), zeroed = kvzalloc(9, GFP_KERNEL), large = kvmalloc_array(1024, 8192, GFP_KERNEL);
  [ksize(small), ksize(null), ZERO_OR_NULL_PTR(small), zeroed[8], is_vmalloc_addr(zeroed), is_vmalloc_addr(large)] ⇒ 128 0 0 0 0 1
  [kmalloc_array(2n ** 63n, 2, GFP_KERNEL), kvmalloc_array(2n ** 63n, 2, GFP_KERNEL)] ⇒ null null
  kfree(small); kvfree(zeroed); kvfree(large);`,
);

table(
  "fills and trims a pool's reserve",
  `let live = 0;
  const pool = mempool_create(2, (flags) => { live++; return kmalloc(8, flags); }, (element) => { live--; kfree(element); }, null);
  [live, mempool_resize(pool, 5), live, mempool_resize(pool, 1), live] ⇒ 2 0 5 0 1
  mempool_destroy(pool);
  live ⇒ 0`,
);

table(
  "boxes a value with the allocator that it is given",
  `const box = Box(Vmalloc).new(int, 7, GFP_KERNEL);
  [box.value, is_vmalloc_addr(box.as_ptr())] ⇒ 7 1
  box.drop();`,
);

function* mapTwoPages() {
  return yield* sys_mmap(8192, PROT_READ, MAP_SHARED, yield* sys_open("/dev/m", O_RDWR), 0);
}

table(
  "maps zeroed memory, and lets a driver take a right away",
  `memory = vmalloc_user(8192);
  [memory[8191], misc_register(misc)] ⇒ 0 0`,
  `let memory;
  function mmap(_file, vma) {
    const before = vma.vm_flags; vm_flags_clear(vma, VM_MAYWRITE | VM_EXEC);
    pr_info("%d %#x %d\\n", vma_pages(vma), before ^ vma.vm_flags, remap_vmalloc_range(vma, memory, 0));
    return 0;
  }
  const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "m", fops: { owner: THIS_MODULE, mmap } });
  function exit() { misc_deregister(misc); vfree(memory); }`,
  (machine) => {
    machine.run(mapTwoPages());
    expect(machine.dmesg.at(-1)).toBe("2 0x20 0");
  },
);
