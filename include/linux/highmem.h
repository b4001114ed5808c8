/* Reaching the bytes of a page. */
#ifndef _LINUX_HIGHMEM_H
#define _LINUX_HIGHMEM_H

#include <linux/hardirq.h>
#include <linux/mm.h>

void flush_dcache_page(struct page *page);
void *kmap(struct page *page);
void kunmap(struct page *page);
void *kmap_local_page(struct page *page);
void *kmap_atomic(struct page *page);

#endif
