/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_TYPES_H
#define _ASM_TYPES_H

#include <linux/types.h>

#endif
