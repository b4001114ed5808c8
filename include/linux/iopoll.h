/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_IOPOLL_H
#define _LINUX_IOPOLL_H

#include <linux/delay.h>
#include <linux/io.h>
#include <linux/ktime.h>

#endif
