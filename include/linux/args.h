/* Counting and joining a macro's arguments. */
#ifndef _LINUX_ARGS_H
#define _LINUX_ARGS_H

#include <linux/compiler_types.h>

#define CONCATENATE(left, right) __PASTE(left, right)

#define __sixteenth(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, count, ...) count
#define COUNT_ARGS(...) \
	__sixteenth(~, ##__VA_ARGS__, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)

#endif
