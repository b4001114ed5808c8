/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_KMOD_H
#define _LINUX_KMOD_H

#include <linux/gfp.h>

#endif
