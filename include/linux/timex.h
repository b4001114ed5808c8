/* The cycle counter. */
#ifndef _LINUX_TIMEX_H
#define _LINUX_TIMEX_H

#include <linux/time.h>
#include <asm/tsc.h>

#endif
