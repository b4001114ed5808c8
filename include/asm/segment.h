/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_SEGMENT_H
#define _ASM_SEGMENT_H

#include <linux/bug.h>
#include <linux/cache.h>

#endif
