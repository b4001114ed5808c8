/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_PAGEMAP_H
#define _LINUX_PAGEMAP_H

#include <linux/highmem.h>

#endif
