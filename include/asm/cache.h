/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_CACHE_H
#define _ASM_CACHE_H

#include <linux/cache.h>

#endif
