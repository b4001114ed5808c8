/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_ATOMIC_H
#define _ASM_ATOMIC_H

#include <linux/atomic.h>

#endif
