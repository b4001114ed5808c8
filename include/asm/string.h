/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_STRING_H
#define _ASM_STRING_H

#include <linux/string.h>

#endif
