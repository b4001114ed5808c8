/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_HARDIRQ_H
#define _ASM_HARDIRQ_H

#include <asm/current.h>

#endif
