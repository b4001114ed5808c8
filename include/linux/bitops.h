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

#endif
