/* Hashes of integers and pointers. */
#ifndef _LINUX_HASH_H
#define _LINUX_HASH_H

#include <linux/compiler.h>

#define GOLDEN_RATIO_32	0x61c88647
#define GOLDEN_RATIO_64	0x61c8864680b583ebULL

u32 hash_32(u32 val, unsigned int bits);
u32 hash_64(u64 val, unsigned int bits);
u32 hash_ptr(const void *ptr, unsigned int bits);

#define GOLDEN_RATIO_PRIME GOLDEN_RATIO_64

#define hash_long(val, bits) hash_64(val, bits)
#define __hash_32(val) hash_32(val, 32)
#define __hash_32_generic(val) __hash_32(val)
#define hash_64_generic(val, bits) hash_64(val, bits)

#endif
