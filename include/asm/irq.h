/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_IRQ_H
#define _ASM_IRQ_H

#include <linux/bits.h>
#include <linux/threads.h>

#endif
