/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_BUG_H
#define _ASM_BUG_H

#include <linux/bug.h>

#endif
