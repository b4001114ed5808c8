/* Random numbers, which come from the kernel's seed. */
#ifndef _LINUX_RANDOM_H
#define _LINUX_RANDOM_H

#include <linux/ioctl.h>
#include <linux/kernel.h>
#include <linux/list.h>

void get_random_bytes(void *buf, size_t len);
u8 get_random_u8(void);
u16 get_random_u16(void);
u32 get_random_u32(void);
u64 get_random_u64(void);
unsigned long get_random_long(void);
u32 get_random_u32_below(u32 ceil);
u32 get_random_u32_above(u32 floor);
u32 get_random_u32_inclusive(u32 floor, u32 ceil);

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#define get_random_int() get_random_u32()
#define prandom_u32() get_random_u32()
#define prandom_bytes(buf, len) get_random_bytes(buf, len)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#define prandom_u32_max(ceil) get_random_u32_below(ceil)
#endif

#endif
