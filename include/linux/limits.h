/* The range of each integer type, and the longest names. */
#ifndef _LINUX_LIMITS_H
#define _LINUX_LIMITS_H

#include <linux/types.h>

#define NAME_MAX	255
#define PATH_MAX	4096
#define USHRT_MAX	((unsigned short)0xffff)

#define SHRT_MAX	((short)0x7fff)
#define SHRT_MIN	((short)(-0x8000))
#define INT_MAX		0x7fffffff
#define INT_MIN		(-0x7fffffff - 1)
#define UINT_MAX	0xffffffffU

#define LONG_MAX	0x7fffffffffffffffL
#define LONG_MIN	(-0x7fffffffffffffffL - 1)
#define ULONG_MAX	0xffffffffffffffffUL

#define LLONG_MAX	0x7fffffffffffffffLL
#define LLONG_MIN	(-0x7fffffffffffffffLL - 1)
#define ULLONG_MAX	0xffffffffffffffffULL
#define SIZE_MAX	0xffffffffffffffffUL
#define SSIZE_MAX	0x7fffffffffffffffL
#define U8_MAX		((unsigned char)0xff)

#define S8_MAX	((signed char)0x7f)
#define S8_MIN	((signed char)(-0x80))
#define U16_MAX	((unsigned short)0xffff)

#define S16_MAX	((short)0x7fff)
#define S16_MIN	((short)(-0x8000))
#define U32_MAX	0xffffffffU
#define U32_MIN	0U

#define S32_MAX	0x7fffffff
#define S32_MIN	(-0x7fffffff - 1)
#define U64_MAX	0xffffffffffffffffULL

#define S64_MAX	0x7fffffffffffffffLL
#define S64_MIN	(-0x7fffffffffffffffLL - 1)

#endif
