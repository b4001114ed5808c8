import { describe, expect, it } from "vitest";
import { EINVAL, ENODEV, ENOMEM, O_RDWR, SIGBUS } from "../../../src/index.ts";
import { sys_ioctl } from "../../../src/kernel/fs/ioctl.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import {
  loadMapped,
  MAP_SHARED,
  PROT_READ,
  PROT_WRITE,
  storeMapped,
  sys_mmap,
  sys_munmap,
} from "../../../src/kernel/mm/mmap/mmap.ts";
import { memoryStatistic } from "../../../src/kernel/mm/statistics.ts";
import { Machine } from "../../support/machine.ts";

/** Runs `body` as an init in 1 MiB, and gives what it passes to `show`. */
function shown(body) {
  const machine = new Machine({ memory: 1 << 20 });
  machine.load(`const QUIET = GFP_KERNEL | __GFP_NOWARN; function show(...all) { pr_info("= %s\\n", all.join(" ")); }
    function init() { ${body} }`);
  expect(machine.found).toEqual([]);
  return machine.dmesg
    .filter((line) => line.startsWith("= "))
    .map((line) => line.slice(2))
    .join();
}

/** Maps, stores and loads, and leaves the unmapping to the end of the process. */
function* mapped(path, length, offset = 0, text = "") {
  const address = yield* sys_mmap(
    length,
    PROT_READ | PROT_WRITE,
    MAP_SHARED,
    yield* sys_open(path, O_RDWR),
    offset,
  );
  if (address < 0) return address;
  const bytes =
    (yield* storeMapped(address, Buffer.from(text))) || (yield* loadMapped(address, length));
  return typeof bytes === "number" ? bytes : Buffer.from(bytes).toString("latin1");
}

describe("allocators", () => {
  it("fail a high order through fragmentation, where vmalloc succeeds", () => {
    expect(
      shown(`const all = [];
      for (let p; (p = alloc_page(QUIET | __GFP_MEMALLOC)); ) all.push(p);
      for (const p of all) if (page_to_pfn(p) % 2) __free_page(p);
      show(all.length, alloc_pages(QUIET, 1) === null, is_vmalloc_addr(kvmalloc(65536, QUIET)));`),
    ).toBe("256 true true");
  });

  it("keep a reserve for GFP_ATOMIC", () => {
    expect(
      shown(
        `while (alloc_page(QUIET)); show(alloc_page(GFP_NOWAIT) !== null, alloc_page(GFP_ATOMIC) !== null);`,
      ),
    ).toBe("false true");
  });

  it("convert between pointers, pages and physical addresses", () => {
    expect(
      shown(`const p = kzalloc(64, QUIET); p[3] = 9;
      show(phys_to_virt(virt_to_phys(p) + 3)[0], page_address(virt_to_page(p))[offset_in_page(p) + 3], p < p.add(1));`),
    ).toBe("9 9 true");
  });

  it("serve zero-sized and over-aligned types", () => {
    expect(
      shown(`using empty = KVec.new(struct({})); empty.push({}, QUIET); show(empty.length, mem_stat("live.objects"));
      kmalloc(8, QUIET); using wide = KBox.new(struct({ a: u8 }, { aligned: 256 }), { a: 1 }, QUIET);
      show(IS_ALIGNED(wide.as_ptr(), 256), VBox.new_uninit(struct({ a: u8 }, { aligned: 8192 }), QUIET) === null);`),
    ).toBe("1 0,true true");
  });

  it("link a struct to its own kind, and call through a field", () => {
    expect(
      shown(`const node = struct({ next: ptr("self"), kids: array(ptr("self"), 2), twice: ptr(), n: int });
      const all = cast(node, kcalloc(2, sizeof(node), QUIET));
      all[0].next = all[0].kids[1] = all.add(1); all[1].n = 4; all[1].twice = (n) => 2 * n;
      show(all.next.twice(all.kids[1].n));`),
    ).toBe("8");
  });

  it("keep an error pointer in a field that is declared with a class", () => {
    expect(
      shown(`const holder = variable(struct({ cache: ptr(kmem_cache) }), { cache: ERR_PTR(-EIO) });
      show(PTR_ERR(holder.cache));`),
    ).toBe("-5");
  });

  it("show in /proc", () => {
    const machine = new Machine({ memory: 8 << 20 });
    machine.load("function init() { for (let i = 0; i < 3; i++) kmalloc(50, GFP_KERNEL); }");
    expect(machine.cat("/proc/allocinfo")).toContain(
      "         192        3 test.ts:1 [test] func:init\n",
    );
    expect(machine.cat("/proc/slabinfo")).toContain(
      "\nkmalloc-64             3     64     64   64    1 :",
    );
    expect(machine.cat("/proc/meminfo")).toContain(
      "MemTotal:           8192 kB\nMemFree:            8188 kB\n",
    );
    expect(machine.cat("/proc/buddyinfo")).toBe(`Node 0, zone   Normal ${"     1 ".repeat(11)}\n`);
  });
});

describe("a mapping", () => {
  function device(setUp, mmap, ioctl = "") {
    const machine = new Machine();
    const text = `let memory; const fops = { owner: THIS_MODULE, mmap(file, vma) {\n${mmap} },\nunlocked_ioctl() { ${ioctl}; return 0; } };
      const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "m", fops });
      function init() { memory = ${setUp}; return misc_register(misc); }`;
    expect(machine.load(text)).toBe(0);
    return machine;
  }
  const remap = (pfn) =>
    `return remap_pfn_range(vma, vma.vm_start, ${pfn}, vma.vm_end - vma.vm_start, 0);`;
  const OF_MEMORY = remap("virt_to_phys(memory) >> PAGE_SHIFT");

  it.each([
    ["unset bytes", "alloc_pages_exact(4096, GFP_KERNEL)", OF_MEMORY, 1, "info-leak:2"],
    ["pages past the buffer", "get_zeroed_page(GFP_KERNEL)", OF_MEMORY, 8192, "bad-mapping:2"],
    [
      "a fault handler that takes no reference",
      "vzalloc(1)",
      "vma.vm_ops = { fault(vmf) { vmf.page = vmalloc_to_page(memory); return 0; } }; return 0;",
      1,
      "page-count-underflow:2",
    ],
    [
      "a fault handler that sets no page",
      "0",
      "vma.vm_ops = { fault: () => 0 }; return 0;",
      1,
      "bad-result:2",
    ],
  ])("reports %s", (_, setUp, mmap, length, expected) => {
    const machine = device(setUp, mmap);
    machine.run(mapped("/dev/m", length));
    expect(machine.found).toEqual([expected]);
  });

  /** Maps a page and touches it, makes the ioctl, and touches the page again unless it is gone. */
  function* ioctlOnMapping(unmapFirst) {
    const fd = yield* sys_open("/dev/m", O_RDWR);
    const address = yield* sys_mmap(4096, PROT_READ, MAP_SHARED, fd, 0);
    yield* loadMapped(address, 1);
    if (unmapFirst) yield* sys_munmap(address, 4096);
    yield* sys_ioctl(fd, 0, 0);
    yield* loadMapped(address, 1);
  }
  const PAGE = "alloc_page(GFP_KERNEL | __GFP_ZERO)";

  it.each([
    ["get_zeroed_page(GFP_KERNEL)", OF_MEMORY, "free_page(memory)"],
    ["kzalloc(4096, GFP_KERNEL)", OF_MEMORY, "kfree(memory)"],
    ["kzalloc(65536, GFP_KERNEL)", OF_MEMORY, "kfree(memory)"],
    ["vzalloc(1)", remap("vmalloc_to_pfn(memory)"), "vfree(memory)"],
    [
      PAGE,
      "vma.vm_ops = { fault(vmf) { vmf.page = memory; return 0; } }; return 0;",
      "__free_page(memory)",
    ],
  ])("reports, once, that %s is freed while it is mapped", (setUp, mmap, free) => {
    const machine = device(setUp, mmap, free);
    machine.run(ioctlOnMapping(false));
    expect(machine.found).toEqual(["bad-mapping:3"]);
    expect(machine.findings[0].sites.map(({ line }) => line)).toEqual([3, 2, 5]);
  });

  it.each([
    ["after munmap", true, remap("page_to_pfn(memory)"), "__free_page(memory)"],
    [
      "that the mapping has a reference to",
      false,
      "return vm_insert_page(vma, vma.vm_start, memory);",
      "__free_page(memory)",
    ],
    [
      "in an mmap that then fails",
      false,
      "remap_pfn_range(vma, vma.vm_start, page_to_pfn(memory), 1, 0); __free_page(memory); return -EIO;",
      "",
    ],
  ])("lets a driver free a page %s", (_, unmapFirst, mmap, free) => {
    const machine = device(PAGE, mmap, free);
    machine.run(ioctlOnMapping(unmapFirst));
    expect(machine.found).toEqual([]);
  });

  it("shares kmalloc memory, and reaches registers", () => {
    const heap = device('kzalloc(4096, GFP_KERNEL); strcpy(memory, "kernel")', OF_MEMORY);
    expect(heap.run(mapped("/dev/m", 6, 0, "K"))).toBe("Kernel");
    const chip = device(
      'register_mmio_block({ name: "c", start: 0xfe000000, size: 4, read: () => 0x64636261, write() {} })',
      remap(0xfe000),
    );
    expect(chip.run(mapped("/dev/m", 5))).toBe("abcd\xff");
  });

  it("raises SIGBUS where there is no page, and refuses plain vmalloc memory", () => {
    expect(device("0", "return 0;").run(mapped("/dev/m", 1))).toBe(SIGBUS);
    expect(
      device("vzalloc(1)", "return remap_vmalloc_range(vma, memory, 0);").run(mapped("/dev/m", 1)),
    ).toBe(-EINVAL);
  });
});

describe("the examples", () => {
  function example(name, args, use) {
    const machine = new Machine({ races: true });
    expect(machine.insmod(`modules/${name}.ts`, ...args)).toBe(0);
    use(machine, (statistic) => machine.kernel.enter(() => memoryStatistic(statistic)));
    expect([machine.rmmod(name), machine.found]).toEqual([0, []]);
  }

  it("arena serves vectors until it is full", () =>
    example("arena", [], (machine) => {
      machine.write("/dev/arena", "an arena never fragments\n");
      expect(machine.dmesg.at(-1)).toContain('the longest of 4 words is "fragments"');
      expect(machine.write("/dev/arena", "a ".repeat(200))).toBe(-ENOMEM);
    }));

  it("slab_cache constructs a slab at a time", () =>
    example("slab_cache", ["count=130"], (machine, statistic) => {
      expect(machine.dmesg.at(-1)).toBe(
        "slab_cache: issued 130 tickets; the constructor ran 256 times",
      );
      expect(statistic("slab.ticket")).toMatchObject({ active: 130, slabs: 2 });
    }));

  it("box_vec finds primes and frees all", () =>
    example("box_vec", ["limit=100"], (machine) => {
      expect(machine.dmesg.slice(-2)).toEqual([
        "box_vec: 25 primes, in room for 32",
        "box_vec: the widest gap is from 89 to 97",
      ]);
    }));

  it("tagged gets its block back from a tagged address", () =>
    example("tagged", [], (machine) => {
      expect(machine.dmesg.at(-1)).toBe('tagged: tag 5, 20 bytes: "still in one piece"');
    }));

  it("sparse_map allocates only the pages that are touched", () =>
    example("sparse_map", [], (machine, statistic) => {
      machine.run(mapped("/dev/sparse_map", 1, 8192, "hello"));
      expect(machine.run(mapped("/dev/sparse_map", 5, 8192))).toBe("hello");
      expect(machine.run(mapped("/dev/sparse_map", 1, 16 * 4096))).toBe(SIGBUS);
      expect(statistic("modules.sparse_map.objects")).toBe(1);
    }));

  it("adder drives its chip, and finds none without it", () => {
    expect(new Machine().insmod("modules/adder.ts")).toBe(-ENODEV);
    example("adder_chip", [], (machine) => {
      expect(machine.insmod("modules/adder.ts")).toBe(0);
      for (const value of ["40", "2"]) machine.write("/dev/adder", value);
      expect(machine.cat("/sys/kernel/debug/adder")).toBe("ID = 0xadd00001\nSUM = 0x0000002a\n");
      expect(machine.cat("/proc/iomem")).toContain("fe000000-fe00000f : adder\n");
      expect(machine.rmmod("adder")).toBe(0);
    });
  });
});
