/* Reversing the bytes of an integer. */
#ifndef _LINUX_SWAB_H
#define _LINUX_SWAB_H

#include <linux/compiler.h>

#define swab16(x) ((__u16)__builtin_bswap16(x))
#define swab32(x) ((__u32)__builtin_bswap32(x))
#define swab64(x) ((__u64)__builtin_bswap64(x))
#define __swab16(x) swab16(x)
#define __swab32(x) swab32(x)
#define __swab64(x) swab64(x)
#define swahw32(x) __kmod_call(__u32, "rol32", (__u32)(x), 16)

#define swab16p(p) swab16(*(p))
#define swab32p(p) swab32(*(p))
#define swab64p(p) swab64(*(p))

#define __change_in_place(type, p, change) \
	({ \
		type *__changed = (p); \
		(void)(*__changed = change(*__changed)); \
	})
#define swab16s(p) __change_in_place(__u16, p, swab16)
#define swab32s(p) __change_in_place(__u32, p, swab32)
#define swab64s(p) __change_in_place(__u64, p, swab64)

#endif
