/* Allocating whole pages. */
#ifndef _LINUX_GFP_H
#define _LINUX_GFP_H

#include <linux/mmzone.h>

bool gfpflags_allow_blocking(const gfp_t gfp_flags);
struct page *alloc_pages(gfp_t gfp, unsigned int order);
unsigned long get_zeroed_page(gfp_t gfp_mask);
void free_pages_exact(void *virt, size_t size);
void *alloc_pages_exact(size_t size, gfp_t gfp_mask);
void __free_pages(struct page *page, unsigned int order);
void free_pages(unsigned long addr, unsigned int order);

#endif
