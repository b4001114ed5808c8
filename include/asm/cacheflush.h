/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_CACHEFLUSH_H
#define _ASM_CACHEFLUSH_H

#include <linux/highmem.h>

#endif
