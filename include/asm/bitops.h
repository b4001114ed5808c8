/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_BITOPS_H
#define _ASM_BITOPS_H

#include <linux/bitops.h>

#endif
