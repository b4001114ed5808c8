/* Powers of two. */
#ifndef _LINUX_LOG2_H
#define _LINUX_LOG2_H

#include <linux/bitops.h>

bool is_power_of_2(unsigned long n);

/* Of a constant, each of these is a constant. */
#define const_ilog2(n) (63 - __builtin_clzll((n) | 1))
#define ilog2(n) \
	__builtin_choose_expr(__builtin_constant_p(n), const_ilog2(n), \
			      sizeof(n) > 4 ? fls64(n) - 1 : fls(n) - 1)
#define order_base_2(n) \
	__builtin_choose_expr(__builtin_constant_p(n), (n) > 1 ? const_ilog2((n) - 1) + 1 : 0, \
			      __kmod_call(int, "order_base_2", (unsigned long)(n)))
#define bits_per(n) (const_ilog2(n) + 1)
#define roundup_pow_of_two(n) (1UL << order_base_2(n))
#define rounddown_pow_of_two(n) (1UL << const_ilog2(n))

#endif
