/* Masks of one bit or a run of them. */
#ifndef _LINUX_BITS_H
#define _LINUX_BITS_H

#include <linux/build_bug.h>
#include <linux/overflow.h>

#define BITS_PER_BYTE	8

#define BIT(nr) (1UL << (nr))
#define BIT_ULL(nr) (1ULL << (nr))
#define BIT_MASK(nr) BIT((nr) % 64)
#define BIT_WORD(nr) ((nr) / 64)
#define BIT_ULL_MASK(nr) BIT_ULL((nr) % 64)
#define BIT_ULL_WORD(nr) ((nr) / 64)
#define BITS_PER_TYPE(type) (sizeof(type) * BITS_PER_BYTE)

/* The bits from `high` down to `low`, both included. */
#define GENMASK(high, low) (~0UL << (low) & ~0UL >> (63 + GENMASK_INPUT_CHECK(high, low) - (high)))
#define GENMASK_ULL(high, low) ((unsigned long long)GENMASK(high, low))
#define GENMASK_INPUT_CHECK(high, low) \
	__kmod_require(__builtin_choose_expr(__builtin_constant_p((high) >= (low)), \
					     (high) >= (low), 1), \
		       "the high bit of a mask comes first")

#endif
