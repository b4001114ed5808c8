import { describe, expect, it } from "vitest";
import { sys_init_module } from "../../../src/kernel/module/load.ts";
import { compile } from "../../../src/loader/compile.ts";
import { lineOf, Machine, moduleText } from "../../support/machine.ts";

/** Runs `body` as an init, unloads the module, and gives each finding with its lines. */
function findings(body, top = "") {
  const machine = new Machine({ memory: 32 << 20 });
  machine.load(`${top} function init() {${body}\nreturn 0; }`);
  machine.rmmod();
  return machine.findings.map(({ kind, sites }) => `${kind} ${sites.map(({ line }) => line)}`);
}

const K = "GFP_KERNEL";
const CACHE = 'kmem_cache_create("c", 32, 0, 0, null)';

/** One line that uses up all memory, and takes `p` from the reserve of `pool`. */
const drained = (size) =>
  `const pool = mempool_create_kmalloc_pool(1, ${size}); while (alloc_page(GFP_NOWAIT)); let p; while (pool.curr_nr) p = mempool_alloc(pool, GFP_NOWAIT);`;

describe("a mistake is named with its lines", () => {
  it.each([
    [
      "one byte past the end, inside the size class",
      `const p = kmalloc(5, ${K});\np[5] = 1;`,
      "out-of-bounds 2,1",
    ],
    ["one byte before the start", `const p = kmalloc(8, ${K});\np[-1] = 1;`, "out-of-bounds 2,1"],
    [
      "past an array in a struct",
      `const p = cast(struct({ a: array(u8, 4), b: u32 }), kzalloc(8, ${K}));\np.a[4] = 1;`,
      "out-of-bounds 2,1",
    ],
    [
      "past an array of structs",
      `const p = cast(struct({ a: u32 }), kcalloc(3, 4, ${K}));\np[2].a = 1;\np[3].a = 1;`,
      "out-of-bounds 3,1",
    ],
    ["through ZERO_SIZE_PTR", `const p = kmalloc(0, ${K});\np[0] = 1;`, "out-of-bounds 2,1"],
    [
      "past a block that krealloc shrank",
      `const p = kzalloc(32, ${K});\nkrealloc(p, 8, ${K});\np[8] = 1;`,
      "out-of-bounds 3,1",
    ],
    [
      "use after the slot was used again",
      `const p = kzalloc(8, ${K});\nkfree(p);\nfor (let i = 0; i < 999; i++) kzalloc(8, ${K});\np[0] = 1;`,
      "use-after-free 4,2,1",
    ],
    [
      "use after krealloc moved it",
      `const p = kzalloc(8, ${K});\nkrealloc(p, 99, ${K});\np[0] = 1;`,
      "use-after-free 3,2,1",
    ],
    ["use after vfree", "const p = vzalloc(8);\nvfree(p);\np[0] = 1;", "use-after-free 3,2,1"],
    [
      "use of a freed page",
      `const p = alloc_page(${K});\n__free_page(p);\npage_address(p);`,
      "use-after-free 3,2,1",
    ],
    [
      "use through an address",
      `const a = get_zeroed_page(${K});\nfree_page(a);\nulong_to_ptr(a)[0] = 1;`,
      "use-after-free 3,2,1",
    ],
    [
      "use of a constructed object whose slot was used again",
      `const c = kmem_cache_create("c", 8, 0, 0, (o) => { o[0] = 1; });\nconst p = kmem_cache_alloc(c, ${K});\nkmem_cache_free(c, p); kmem_cache_alloc(c, ${K});\np[0] = 2;`,
      "use-after-free 4,3,2",
    ],
    [
      "use of an element in a pool's reserve",
      `${drained(1 << 22)}\nmempool_free(p, pool);\np[0] = 1;`,
      "use-after-free 3,2,1",
    ],
    [
      "use of a pool's element after its next user has taken it",
      `${drained(64)}\nmempool_free(p, pool);\nmempool_alloc(pool, GFP_NOWAIT);\np[0] = 1;`,
      "use-after-free 4,2,1",
    ],
    [
      "the same, for an element of whole pages",
      `${drained(1 << 22)}\nmempool_free(p, pool);\nmempool_alloc(pool, GFP_NOWAIT);\np[0] = 1;`,
      "use-after-free 4,2,1",
    ],
    [
      "use of a destroyed cache",
      `const c = ${CACHE};\nkmem_cache_destroy(c);\nkmem_cache_alloc(c, ${K});`,
      "use-after-free 3,2,1",
    ],
    ["a double kfree", `const p = kmalloc(8, ${K});\nkfree(p);\nkfree(p);`, "double-free 3,2,1"],
    [
      "a double free of pages",
      `const p = alloc_page(${K});\n__free_page(p);\n__free_page(p);`,
      "double-free 3,2,1",
    ],
    [
      "an interior free, which is no leak as well",
      `const p = kmalloc(8, ${K});\nkfree(p.add(1));`,
      "invalid-free 2,1",
    ],
    ["kfree of a variable", "const v = variable(u32, 0);\nkfree(v);", "invalid-free 2,1"],
    ["kfree of an error pointer", "const p = ERR_PTR(-EIO);\nkfree(p);", "invalid-free 2,1"],
    ["vfree of kmalloc memory", `const p = kmalloc(8, ${K});\nvfree(p);`, "mismatched-free 2,1"],
    ["kfree of vmalloc memory", "const p = vmalloc(8);\nkfree(p);", "mismatched-free 2,1"],
    [
      "the wrong page order",
      `const a = __get_free_pages(${K}, 2);\nfree_pages(a, 1);`,
      "mismatched-free 2,1",
    ],
    [
      "the wrong cache",
      `const a = ${CACHE}, b = ${CACHE};\nconst p = kmem_cache_alloc(a, ${K});\nkmem_cache_free(b, p);\nkmem_cache_destroy(a); kmem_cache_destroy(b);`,
      "mismatched-free 3,2",
    ],
    [
      "a cache destroyed with a live object",
      `const c = ${CACHE};\nkmem_cache_alloc(c, ${K});\nkmem_cache_destroy(c);`,
      "cache-not-empty 3,2,1",
    ],
    [
      "a read of what a slot's last user had set",
      `kfree(kzalloc(8, ${K}));\nconst p = kmalloc(8, ${K});\nif (p[0]) pr_info("x");\nkfree(p);`,
      "uninitialized-value 3,2",
    ],
    [
      "a read of the bytes that krealloc added",
      `const p = krealloc(kzalloc(9, ${K}), 16, ${K});\nif (p[8]) pr_info("x");\nif (p[9]) pr_info("x");\nkfree(p);`,
      "uninitialized-value 3,1",
    ],
    [
      "a page count that underflows",
      "const p = vmalloc(8);\nput_page(vmalloc_to_page(p));\nvfree(p);",
      "page-count-underflow 2,1",
    ],
    [
      "virt_to_phys of vmalloc memory",
      "const p = vmalloc(8);\nvirt_to_phys(p);\nvfree(p);",
      "not-direct-mapped 2,1",
    ],
    [
      "an __iomem pointer used directly",
      "const r = ioremap(0xfe000000, 8);\nr[0] = 1;",
      "iomem-dereference 2,1",
    ],
    [
      "a register past the mapping",
      "const r = ioremap(0xfe000000, 8);\nreadl(r.add(6));",
      "out-of-bounds 2,1",
    ],
    [
      "a register after iounmap",
      "const r = ioremap(0xfe000000, 8);\niounmap(r);\nreadl(r);",
      "use-after-free 3,2,1",
    ],
    [
      "an index past a Vec's length",
      `using v = KVec.with_capacity(u8, 8, ${K});\nv.get(0);`,
      "out-of-bounds 2,1",
    ],
    [
      "a Box used after its drop",
      `const b = KBox.new(u32, 1, ${K});\nb.drop();\nb.value = 2;`,
      "use-after-free 3,2,1",
    ],
    ["swapped arguments", `\nkmalloc(${K}, 64);`, "bad-argument 2"],
    ["missing flags", "\nkzalloc(64);", "bad-argument 2"],
    ["a fractional size", `\nkmalloc(5 / 2, ${K});`, "bad-argument 2"],
  ])("%s", (_, body, expected) => {
    expect(findings(body)).toEqual([expected]);
  });

  it.each([
    ["ARRAY_SIZE(5)", "expected an array, but got 5"],
    ["alignof({})", "its argument must be a type"],
    ['cast("u8", ZERO_SIZE_PTR)', "the first argument must be a type"],
    ["struct({ a: u8 }, { aligned: 3 })", "a power of two, but got 3"],
    ["ERR_PTR(undefined)", "expected a negative errno"],
    ["pfn_to_page({})", "the frame number must be a number"],
    ["phys_to_virt(undefined)", "the address must be a number"],
    ["variable(u8).value = {}", "cannot store an object in u8"],
    ["bio_alloc({})", "expected a pointer to struct block_device, but got a plain object"],
    [`bio_alloc(null, 1.5, READ, ${K})`, "0 to 256 vectors, not 1.5"],
    ["register_kprobes({})", "expected an array"],
    [
      `const b = bio_alloc(null, 1, READ, ${K}); b.bi_iter.bi_size = 512; bio_segments(b)`,
      "bi_size is more than",
    ],
  ])("says what is wrong with %s", (statement, problem) => {
    const machine = new Machine();
    machine.load(`function init() { ${statement}; return 0; }`);
    expect(machine.findings).toMatchObject([
      { kind: "bad-argument", message: expect.stringContaining(problem) },
    ]);
  });

  it("refuses GFP_KERNEL under a spinlock, but not GFP_ATOMIC", () => {
    const body = `spin_lock(lock); kfree(kmalloc(8, GFP_ATOMIC));\nkfree(kmalloc(8, ${K})); spin_unlock(lock);`;
    expect(findings(body, "const lock = DEFINE_SPINLOCK();")).toEqual([
      expect.stringMatching(/^sleep-in-atomic 2/),
    ]);
  });
});

describe("correct code gives no finding", () => {
  it.each([
    [
      "an old pointer after krealloc grew in place",
      `const p = kzalloc(20, ${K}); if (krealloc(p, 32, ${K}) === p) p[31] = 1; kfree(p);`,
    ],
    [
      "a string through such a pointer",
      `const p = kzalloc(9, ${K}); krealloc(p, 16, ${K}); strcpy(p, "fifteen letters"); WARN_ON(strlen(p) !== 15); kfree(p);`,
    ],
    ["a pool of empty elements", "mempool_destroy(mempool_create_kmalloc_pool(2, 0));"],
    [
      "a copy of unset bytes",
      `const a = kmalloc(8, ${K}), b = kmalloc(8, ${K}); memcpy(a, b, 8); kfree(a); kfree(b);`,
    ],
    [
      "a page that is freed by its last reference",
      `const p = alloc_page(${K}); get_page(p); __free_page(p); page_address(p)[0] = 1; put_page(p);`,
    ],
    [
      "a constructed mutex and list over several uses",
      `const s = struct({ lock: mutex, node: list_head }); const c = kmem_cache_create("c", sizeof(s), 0, 0, (o) => { mutex_init(cast(s, o).lock); INIT_LIST_HEAD(cast(s, o).node); }); for (let i = 0; i < 3; i++) { const o = cast(s, kmem_cache_alloc(c, ${K})); mutex_lock(o.lock); WARN_ON(!list_empty(o.node)); mutex_unlock(o.lock); kmem_cache_free(c, o); } kmem_cache_destroy(c);`,
    ],
  ])("%s", (_, body) => {
    expect(findings(body)).toEqual([]);
  });
});

describe("leaks", () => {
  it("are grouped by line with a count, and their memory comes back", () => {
    const machine = new Machine();
    machine.load(`function init() { for (let i = 0; i < 3; i++) kmalloc(10, ${K});\nvmalloc(1); }`);
    machine.rmmod();
    expect(machine.findings.map(({ message, sites }) => [sites[0].line, message])).toEqual([
      [1, "3 allocations, 30 bytes in all, were never freed by test"],
      [2, "1 allocation of 1 byte was never freed by test"],
    ]);
    expect(machine.cat("/proc/allocinfo").split("\n")).toHaveLength(3);
  });

  it("are reported after a failed init, with the line that returned", () => {
    expect(findings(`kmalloc(8, ${K});\nreturn -EIO;`)).toEqual(["memory-leak 1,2"]);
  });

  const LIBRARY = `let kept = null;
    export const make = EXPORT_SYMBOL(() => kmalloc(8, ${K}));
    export const keep = EXPORT_SYMBOL((p) => { kept = p; });
    export const peek = EXPORT_SYMBOL(() => kept.value);
    function exit() { if (kept && virt_addr_valid(kept)) kfree(kept); else if (kept) peek(); }`;

  function withLibrary(body, top = "") {
    const machine = new Machine();
    const client = `import { make, keep } from "./library.ts"; ${top} function init() { ${body} }`;
    const files = { "library.ts": moduleText(LIBRARY, "library"), "test.ts": moduleText(client) };
    for (const entry in files)
      expect(machine.run(sys_init_module(compile({ entry, files }), []))).toBe(0);
    machine.rmmod();
    return machine;
  }

  it("belong to the module that a library allocated for", () => {
    expect(withLibrary("make();").findings.map(({ message }) => message)).toEqual([
      "1 allocation of 8 bytes was never freed by test",
    ]);
  });

  it.each(["keep(make());", `keep(kmalloc(8, ${K}));`])(
    "leave out what a library keeps: %s",
    (body) => {
      const machine = withLibrary(body);
      expect(machine.rmmod("library")).toBe(0);
      expect(machine.found).toEqual([]);
    },
  );

  it("are the library's once it has kept them, and then forgets them", () => {
    const machine = withLibrary(`keep(kmalloc(8, ${K}));`);
    const client = 'import { keep } from "./library.ts"; function init() { keep(null); }';
    const files = { "library.ts": moduleText(LIBRARY, "library"), "test.ts": moduleText(client) };
    machine.run(sys_init_module(compile({ entry: "test.ts", files }), []));
    expect([machine.rmmod(), machine.rmmod("library")]).toEqual([0, 0]);
    expect(machine.findings.map(({ message }) => message)).toEqual([
      "1 allocation of 8 bytes was never freed by library",
    ]);
  });

  it("count a module's variables as freed once it is unloaded", () => {
    const machine = withLibrary("keep(count);", "const count = variable(u32);");
    machine.rmmod("library");
    expect(machine.found).toEqual([`use-after-free:${lineOf(LIBRARY, "const peek")}`]);
    expect(machine.findings[0].message).toContain('"count" of test, which has been unloaded');
  });
});
