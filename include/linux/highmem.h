/* Reaching the bytes of a page. */
#ifndef _LINUX_HIGHMEM_H
#define _LINUX_HIGHMEM_H

#include <linux/dma-direction.h>
#include <linux/hardirq.h>
#include <linux/mm.h>

void flush_dcache_page(struct page *page);
void *kmap(struct page *page);
void kunmap(struct page *page);
void *kmap_local_page(struct page *page);
void *kmap_atomic(struct page *page);

void kunmap_local(const void *address);
void kunmap_atomic(const void *address);

static inline void memcpy_from_page(char *to, struct page *page, size_t offset, size_t len)
{
	memcpy(to, kmap_local_page(page) + offset, len);
}

static inline void memcpy_to_page(struct page *page, size_t offset, const char *from, size_t len)
{
	memcpy(kmap_local_page(page) + offset, from, len);
}

static inline void memzero_page(struct page *page, size_t offset, size_t len)
{
	memset(kmap_local_page(page) + offset, 0, len);
}

#define clear_highpage(page) memzero_page(page, 0, PAGE_SIZE)

#endif
