/* Division of 64-bit numbers. */
#ifndef _LINUX_MATH64_H
#define _LINUX_MATH64_H

#include <linux/math.h>

u64 div_u64_rem(u64 dividend, u32 divisor, u32 *remainder);
u64 div64_ul(u64 dividend, u64 divisor);
s64 div_s64_rem(s64 dividend, s32 divisor, s32 *remainder);
u64 div64_u64_rem(u64 dividend, u64 divisor, u64 *remainder);
u64 div64_u64(u64 dividend, u64 divisor);
s64 div64_s64(s64 dividend, s64 divisor);
u64 div_u64(u64 dividend, u32 divisor);
s64 div_s64(s64 dividend, s32 divisor);

#define div64_long(dividend, divisor) div64_s64(dividend, divisor)

/* Adds `bias`, which may speak of the divisor as __divisor64, before it divides. */
#define __div64_biased(type, dividend, divisor, bias) \
	({ \
		type __divisor64 = (divisor); \
		div64_u64((u64)(dividend) + (bias), __divisor64); \
	})
#define DIV64_U64_ROUND_UP(n, d) __div64_biased(u64, n, d, __divisor64 - 1)
#define DIV_U64_ROUND_UP(n, d) __div64_biased(u32, n, d, __divisor64 - 1)
#define DIV64_U64_ROUND_CLOSEST(n, d) __div64_biased(u64, n, d, __divisor64 / 2)
#define DIV_U64_ROUND_CLOSEST(n, d) __div64_biased(u32, n, d, __divisor64 / 2)
#define DIV_S64_ROUND_CLOSEST(n, d) DIV_ROUND_CLOSEST((s64)(n), (s32)(d))

#define mul_u32_u32(a, b) ((u64)(u32)(a) * (u32)(b))

#endif
