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

struct page *alloc_page(gfp_t gfp);
void __free_page(struct page *page);
void free_page(unsigned long addr);

#define __get_free_pages(gfp, order) \
	__kmod_address(__kmod_call(unsigned long, "__get_free_pages", (gfp_t)(gfp), \
				   (unsigned int)(order)))
#define __get_free_page(gfp) __kmod_address(__kmod_call(unsigned long, "__get_free_page", (gfp_t)(gfp)))
#define get_zeroed_page(gfp) __kmod_address(get_zeroed_page(gfp))
#define __get_dma_pages(gfp, order) __get_free_pages((gfp) | GFP_DMA, order)

/* The machine has one node of memory. */
#define alloc_pages_node(node, gfp, order) ((void)(node), alloc_pages(gfp, order))

#endif
