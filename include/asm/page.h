/* The size of a page, and its addresses. */
#ifndef _ASM_PAGE_H
#define _ASM_PAGE_H

#include <linux/log2.h>
#include <linux/pfn.h>
#include <asm/pgtable_types.h>

int get_order(unsigned long size);

struct page;

#define virt_to_pfn(address) __kmod_call(unsigned long, "virt_to_pfn", (const void *)(address))
#define virt_to_page(address) __kmod_call(struct page *, "virt_to_page", (const void *)(address))
#define virt_addr_valid(address) __kmod_call(bool, "virt_addr_valid", (const void *)(address))
#define page_to_pfn(target) \
	__kmod_call(unsigned long, "page_to_pfn", __kmod_typed(const struct page *, target))
#define pfn_to_page(pfn) __kmod_call(struct page *, "pfn_to_page", (unsigned long)(pfn))
#define __pa(address) __kmod_call(unsigned long, "__pa", (const void *)(address))
#define __va(physical) __kmod_call(void *, "__va", (unsigned long)(physical))
#define pfn_to_kaddr(pfn) __va(PFN_PHYS(pfn))
#define clear_page(address) ((void)__builtin_memset(address, 0, PAGE_SIZE))
#define copy_page(to, from) ((void)__builtin_memcpy(to, from, PAGE_SIZE))

#endif
