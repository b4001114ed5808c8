/* The lesser, the greater, and keeping a value within bounds. */
#ifndef _LINUX_MINMAX_H
#define _LINUX_MINMAX_H

#include <linux/build_bug.h>
#include <linux/const.h>

/* These two are constant expressions. The rest evaluate each argument once. */
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* In older releases, a mixture of signs was no more than a warning. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 7, 0)
#define __check_signs(...) ((void)0)
#else
#define __check_signs(...) ((void)__kmod_same_sign(__VA_ARGS__))
#endif

#define __pick_once(pick, text, a, b) \
	({ \
		__auto_type __pick_a = (a); \
		__auto_type __pick_b = (b); \
		__check_signs(text, __pick_a, __pick_b); \
		pick(__pick_a, __pick_b); \
	})
#define __pick_of_three(pick, text, a, b, c) \
	({ \
		__auto_type __three_a = (a); \
		__auto_type __three_b = (b); \
		__auto_type __three_c = (c); \
		__check_signs(text, __three_a, __three_b, __three_c); \
		pick(__three_a, __three_b, __three_c); \
	})
#define __lesser(a, b) ((a) < (b) ? (a) : (b))
#define __greater(a, b) ((a) > (b) ? (a) : (b))
#define __least(a, b, c) __lesser(__lesser(a, b), c)
#define __greatest(a, b, c) __greater(__greater(a, b), c)
#define __lesser_not_zero(a, b) ((a) == 0 || ((b) != 0 && (b) < (a)) ? (b) : (a))
#define __within(val, lo, hi) ((val) >= (hi) ? (hi) : __greater(val, lo))

#define min(x, y) __pick_once(__lesser, "min(" #x ", " #y ")", x, y)
#define max(x, y) __pick_once(__greater, "max(" #x ", " #y ")", x, y)
#define min3(x, y, z) __pick_of_three(__least, "min3(" #x ", " #y ", " #z ")", x, y, z)
#define max3(x, y, z) __pick_of_three(__greatest, "max3(" #x ", " #y ", " #z ")", x, y, z)
#define min_t(type, x, y) min((type)(x), (type)(y))
#define max_t(type, x, y) max((type)(x), (type)(y))
#define min_not_zero(x, y) __pick_once(__lesser_not_zero, "min_not_zero(" #x ", " #y ")", x, y)

/* The sum widens with zeros, so a signed value must not be negative. */
#define umin(x, y) min((x) + 0U + 0ULL, (y) + 0U + 0ULL)
#define umax(x, y) max((x) + 0U + 0ULL, (y) + 0U + 0ULL)

#define clamp(val, lo, hi) \
	__pick_of_three(__within, "clamp(" #val ", " #lo ", " #hi ")", val, lo, hi)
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
