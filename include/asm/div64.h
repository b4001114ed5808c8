/* Dividing a 64-bit variable in place. */
#ifndef _ASM_DIV64_H
#define _ASM_DIV64_H

#include <linux/compiler.h>

u64 mul_u64_u64_div_u64(u64 a, u64 mul, u64 div);

/* Leaves the quotient in `n`, and gives the remainder. */
#define do_div(n, base) \
	({ \
		u32 __div_by = (base); \
		u64 __div_whole = (n); \
		(n) = __div_whole / __div_by; \
		(u32)(__div_whole % __div_by); \
	})

#define mul_u64_u32_div(a, mul, divisor) mul_u64_u64_div_u64(a, (u32)(mul), (u32)(divisor))

#endif
