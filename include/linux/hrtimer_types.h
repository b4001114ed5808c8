/* The types of <linux/hrtimer.h>, for headers that embed them. */
#ifndef _LINUX_HRTIMER_TYPES_H
#define _LINUX_HRTIMER_TYPES_H

#include <linux/rbtree.h>

enum hrtimer_restart {
	HRTIMER_NORESTART = 0,
	HRTIMER_RESTART = 1,
};

struct hrtimer {
	enum hrtimer_restart (*function)(struct hrtimer *);
};

#endif
