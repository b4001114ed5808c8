import { describe, expect, it } from "vitest";
import { failedChecks } from "../../../support/c.ts";

const failures = (statements) =>
  failedChecks(["highmem", "io", "mempool", "vmalloc"], "struct job { long id[3]; };", statements);

describe("memory in C", () => {
  it("converts between addresses, frames and pages", () => {
    const statements = `
      unsigned long address = __get_free_pages(GFP_KERNEL, 1), zeros = get_zeroed_page(GFP_KERNEL);
      struct page *page = virt_to_page(address);
      char text[3];
      CHECK(address >> 48 == 0xffff && zeros >> 48 == 0xffff && !((char *)zeros)[9]);
      CHECK(PAGE_ALIGNED(address) && offset_in_page(address + 5) == 5 && PAGE_ALIGN(1) == 4096);
      CHECK(page_address(page) == (void *)address && __va(__pa(address)) == page_to_virt(page));
      CHECK(page_to_phys(page) == virt_to_phys((void *)address) && virt_addr_valid(address));
      CHECK(pfn_to_page(PFN_DOWN(__pa(address + PAGE_SIZE))) == nth_page(page, 1));
      memcpy_to_page(page + 1, 2, "hi", 3);
      memcpy_from_page(text, page + 1, 2, 3);
      CHECK(!strcmp((char *)address + PAGE_SIZE + 2, "hi") && !strcmp(text, "hi"));
      free_pages(address, 1);
      free_page(zeros);`;
    expect(failures(statements)).toEqual([]);
  });

  it("allocates from caches, pools and vmalloc", () => {
    const statements = `
      struct kmem_cache *cache = KMEM_CACHE(job, 0);
      mempool_t *pools[] = {
        mempool_create_slab_pool(2, cache),
        mempool_create(2, mempool_alloc_slab, mempool_free_slab, cache),
        mempool_create_kmalloc_pool(2, 24),
        mempool_create(2, mempool_kmalloc, mempool_kfree, (void *)24),
      };
      char *area = vzalloc_node(2 * PAGE_SIZE, NUMA_NO_NODE);
      for (int i = 0; i < ARRAY_SIZE(pools); i++) {
        struct job *job = mempool_alloc(pools[i], GFP_KERNEL);
        job->id[2] = i;
        CHECK(pools[i]->curr_nr == 2);
        mempool_free(job, pools[i]);
        mempool_destroy(pools[i]);
      }
      kmem_cache_destroy(cache);
      CHECK(kmalloc(0, GFP_KERNEL) == ZERO_SIZE_PTR && ZERO_OR_NULL_PTR(NULL));
      CHECK(!kmalloc(array3_size(1UL << 32, 1UL << 32, 2), GFP_KERNEL | __GFP_NOWARN));
      area[PAGE_SIZE] = 7;
      CHECK(*(char *)page_address(vmalloc_to_page(area + PAGE_SIZE)) == 7 && is_vmalloc_addr(area));
      vfree(area);`;
    expect(failures(statements)).toEqual([]);
  });

  it("changes a protection, which is a struct", () => {
    const statements = `
      pgprot_t plain = __pgprot(1);
      CHECK(pgprot_val(pgprot_noncached(plain)) == 0x11);
      CHECK(pgprot_val(pgprot_writecombine(plain)) == 0x9);`;
    expect(failures(statements)).toEqual([]);
  });
});
