/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_TIMEX_H
#define _ASM_TIMEX_H

#include <asm/tsc.h>

#endif
