/* The lesser, the greater, and keeping a value within bounds. */
#ifndef _LINUX_MINMAX_H
#define _LINUX_MINMAX_H

#include <linux/build_bug.h>
#include <linux/const.h>

/* These two are constant expressions. The rest evaluate each argument once. */
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define __pick_once(pick, a, b) \
	({ \
		__auto_type __pick_a = (a); \
		__auto_type __pick_b = (b); \
		pick(__pick_a, __pick_b); \
	})
#define __lesser(a, b) ((a) < (b) ? (a) : (b))
#define __greater(a, b) ((a) > (b) ? (a) : (b))
#define __lesser_not_zero(a, b) ((a) == 0 || ((b) != 0 && (b) < (a)) ? (b) : (a))

#define min(x, y) __pick_once(__lesser, x, y)
#define max(x, y) __pick_once(__greater, x, y)
#define min3(x, y, z) min(min(x, y), z)
#define max3(x, y, z) max(max(x, y), z)
#define min_t(type, x, y) min((type)(x), (type)(y))
#define max_t(type, x, y) max((type)(x), (type)(y))
#define min_not_zero(x, y) __pick_once(__lesser_not_zero, x, y)

/* The sum widens with zeros, so a signed value must not be negative. */
#define umin(x, y) min((x) + 0U + 0ULL, (y) + 0U + 0ULL)
#define umax(x, y) max((x) + 0U + 0ULL, (y) + 0U + 0ULL)

#define clamp(val, lo, hi) \
	({ \
		__auto_type __clamp_val = (val); \
		__auto_type __clamp_lo = (lo); \
		__auto_type __clamp_hi = (hi); \
		__clamp_val >= __clamp_hi ? __clamp_hi : __greater(__clamp_val, __clamp_lo); \
	})
#define clamp_t(type, val, lo, hi) clamp((type)(val), (type)(lo), (type)(hi))
#define clamp_val(val, lo, hi) clamp_t(__typeof__(val), val, lo, hi)

/* Whether start <= val < start + len, in 32 bits if all three fit. */
#define in_range(val, start, len) \
	(sizeof((val) + (start) + (len)) <= 4 ? (u32)(val) - (u32)(start) < (u32)(len) \
					      : (u64)(val) - (u64)(start) < (u64)(len))

#define swap(a, b) \
	do { \
		__typeof__(a) __swapped = (a); \
		(a) = (b); \
		(b) = __swapped; \
	} while (0)

#endif
