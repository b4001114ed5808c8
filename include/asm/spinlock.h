/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_SPINLOCK_H
#define _ASM_SPINLOCK_H

#include <asm/processor.h>

#endif
