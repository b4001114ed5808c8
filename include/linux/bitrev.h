/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_BITREV_H
#define _LINUX_BITREV_H

#include <linux/types.h>

#endif
