/* The size of a page, and its addresses. */
#ifndef _ASM_PAGE_H
#define _ASM_PAGE_H

#include <linux/log2.h>
#include <linux/pfn.h>
#include <asm/pgtable_types.h>

int get_order(unsigned long size);

#endif
