/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_FREEZER_H
#define _LINUX_FREEZER_H

#include <linux/sched.h>
#include <linux/wait.h>

#endif
