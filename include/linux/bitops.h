/* Single bits: setting, testing, finding and counting them. */
#ifndef _LINUX_BITOPS_H
#define _LINUX_BITOPS_H

#include <linux/args.h>
#include <linux/typecheck.h>
#include <asm/barrier.h>

unsigned long __fls(unsigned long word);
int fls(unsigned int x);
int fls64(__u64 x);
void set_bit(long nr, volatile unsigned long *addr);
void clear_bit(long nr, volatile unsigned long *addr);
void change_bit(long nr, volatile unsigned long *addr);
bool test_and_set_bit(long nr, volatile unsigned long *addr);
bool test_and_clear_bit(long nr, volatile unsigned long *addr);
bool test_and_change_bit(long nr, volatile unsigned long *addr);
void clear_bit_unlock(long nr, volatile unsigned long *addr);
bool test_and_set_bit_lock(long nr, volatile unsigned long *addr);
unsigned long hweight_long(unsigned long w);
__u32 rol32(__u32 word, unsigned int shift);
__u32 ror32(__u32 word, unsigned int shift);
__s32 sign_extend32(__u32 value, int index);
unsigned int fls_long(unsigned long l);

bool test_bit(long nr, const volatile unsigned long *addr);
bool test_bit_acquire(long nr, const volatile unsigned long *addr);
void assign_bit(long nr, volatile unsigned long *addr, bool value);
void __set_bit(long nr, volatile unsigned long *addr);
void __clear_bit(long nr, volatile unsigned long *addr);
void __change_bit(long nr, volatile unsigned long *addr);
void __assign_bit(long nr, volatile unsigned long *addr, bool value);
bool __test_and_set_bit(long nr, volatile unsigned long *addr);
bool __test_and_clear_bit(long nr, volatile unsigned long *addr);
bool __test_and_change_bit(long nr, volatile unsigned long *addr);

#define __bits_to(type, bits) (((bits) + BITS_PER_TYPE(type) - 1) / BITS_PER_TYPE(type))
#define BITS_TO_BYTES(bits) __bits_to(char, bits)
#define BITS_TO_U32(bits) __bits_to(u32, bits)
#define BITS_TO_U64(bits) __bits_to(u64, bits)
#define BITS_TO_LONGS(bits) __bits_to(long, bits)
#define BYTES_TO_BITS(bytes) ((bytes) * BITS_PER_BYTE)

/* Of a constant, each of these is a constant. */
#define ffs(x) __builtin_ffs(x)
#define __ffs(word) ((unsigned long)__builtin_ctzl(word))
#define __ffs64(word) ((unsigned int)__builtin_ctzll(word))
#define ffz(word) __ffs(~(unsigned long)(word))
#define hweight8(w) hweight32((u8)(w))
#define hweight16(w) hweight32((u16)(w))
#define hweight32(w) ((unsigned int)__builtin_popcount(w))
#define hweight64(w) ((unsigned long)__builtin_popcountll(w))

#define __rotate_left(type, word, shift) \
	({ \
		type __turned = (word); \
		unsigned int __by = (unsigned int)(shift) % BITS_PER_TYPE(type); \
		(type)(__by ? __turned << __by | __turned >> (BITS_PER_TYPE(type) - __by) : __turned); \
	})
#define rol8(word, shift) __rotate_left(u8, word, shift)
#define ror8(word, shift) __rotate_left(u8, word, -(shift))
#define rol16(word, shift) __rotate_left(u16, word, shift)
#define ror16(word, shift) __rotate_left(u16, word, -(shift))
#define rol64(word, shift) __rotate_left(u64, word, shift)
#define ror64(word, shift) __rotate_left(u64, word, -(shift))

static inline __s64 sign_extend64(__u64 value, int index)
{
	__u64 sign = 1ULL << index;

	return (value & (sign - 1)) - (value & sign);
}

/* The order of the least power of two that holds `count`, or -1 for 0. */
static inline int get_count_order(unsigned int count)
{
	return count ? fls(count - 1) : -1;
}

static inline int get_count_order_long(unsigned long l)
{
	return l ? fls64(l - 1) : -1;
}

#define get_bitmask_order(count) fls(count)

/* The number of the set bit that has `n` set bits below it, or BITS_PER_LONG. */
static inline unsigned int fns(unsigned long word, unsigned int n)
{
	for (; word; word ^= BIT(__ffs(word)))
		if (n-- == 0)
			return __ffs(word);
	return BITS_PER_LONG;
}

#endif
