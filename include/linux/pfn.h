/* Page frame numbers. */
#ifndef _LINUX_PFN_H
#define _LINUX_PFN_H

#include <linux/types.h>

#define PFN_DOWN(address) ((address) >> PAGE_SHIFT)
#define PFN_UP(address) PFN_DOWN((address) + PAGE_SIZE - 1)
#define PFN_ALIGN(address) (PFN_UP((unsigned long)(address)) << PAGE_SHIFT)
#define PFN_PHYS(pfn) ((phys_addr_t)(pfn) << PAGE_SHIFT)
#define PHYS_PFN(address) ((unsigned long)PFN_DOWN(address))

#endif
