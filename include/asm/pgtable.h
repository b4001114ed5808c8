/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_PGTABLE_H
#define _ASM_PGTABLE_H

#include <linux/pgtable.h>

#endif
