/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_UACCESS_H
#define _ASM_UACCESS_H

#include <linux/uaccess.h>

#endif
