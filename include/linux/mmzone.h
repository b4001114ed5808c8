/* The limits of the page allocator. */
#ifndef _LINUX_MMZONE_H
#define _LINUX_MMZONE_H

#include <linux/page-flags.h>
#include <linux/random.h>

#define MAX_PAGE_ORDER	10

int pfn_valid(unsigned long pfn);

#endif
