/* Rounding, and other arithmetic on any integer type. */
#ifndef _LINUX_MATH_H
#define _LINUX_MATH_H

#include <linux/const.h>
#include <asm/div64.h>

u64 int_pow(u64 base, unsigned int exp);
unsigned long int_sqrt(unsigned long);

#define DIV_ROUND_UP(n, d) (((n) + (d) - 1) / (d))
#define DIV_ROUND_DOWN_ULL(n, d) ((unsigned long long)(n) / (u32)(d))
#define DIV_ROUND_UP_ULL(n, d) DIV_ROUND_DOWN_ULL((unsigned long long)(n) + (d) - 1, d)

/* A half rounds away from zero. */
#define DIV_ROUND_CLOSEST(x, divisor) \
	({ \
		__auto_type __dividend = (x); \
		__auto_type __divisor = (divisor); \
		is_signed_type(__typeof__(x)) && is_signed_type(__typeof__(divisor)) && \
		(__dividend > 0) != (__divisor > 0) ? (__dividend - __divisor / 2) / __divisor \
						    : (__dividend + __divisor / 2) / __divisor; \
	})
#define DIV_ROUND_CLOSEST_ULL(x, divisor) \
	({ \
		__auto_type __divisor = (divisor); \
		DIV_ROUND_DOWN_ULL((x) + __divisor / 2, __divisor); \
	})

/* To a multiple of `y`, which for these two is a power of two. */
#define round_up(x, y) ((((x) - 1) | (__typeof__(x))((y) - 1)) + 1)
#define round_down(x, y) ((x) & ~(__typeof__(x))((y) - 1))

#define roundup(x, y) \
	({ \
		__auto_type __step = (y); \
		((x) + (__step - 1)) / __step * __step; \
	})
#define rounddown(x, y) \
	({ \
		__auto_type __rounded = (x); \
		__rounded - __rounded % (y); \
	})

/* x * n / d, without the overflow of x * n. */
#define mult_frac(x, n, d) \
	({ \
		__auto_type __whole = (x); \
		__auto_type __times = (n); \
		__auto_type __over = (d); \
		__whole / __over * __times + __whole % __over * __times / __over; \
	})

/* An unsigned argument is read as the signed type of its size. */
#define __signed_like(x) \
	__typeof__(_Generic(x, char: (signed char)0, unsigned char: (signed char)0, \
			    unsigned short: (short)0, unsigned int: 0, unsigned long: 0L, \
			    unsigned long long: 0LL, default: ((void)0, (x))))
#define abs(x) \
	({ \
		__signed_like(x) __signed_value = (x); \
		__signed_value < 0 ? -__signed_value : __signed_value; \
	})
#define abs_diff(a, b) \
	({ \
		__auto_type __one = (a); \
		__auto_type __other = (b); \
		__one > __other ? __one - __other : __other - __one; \
	})

#endif
