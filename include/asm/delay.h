/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_DELAY_H
#define _ASM_DELAY_H

#include <linux/delay.h>

#endif
