/* The types of 32-bit processes. */
#ifndef _LINUX_COMPAT_H
#define _LINUX_COMPAT_H

#include <linux/fs.h>
#include <linux/uio.h>
#include <linux/unistd.h>

typedef u32 compat_size_t;
typedef s32 compat_ssize_t;
typedef s32 compat_int_t;
typedef s32 compat_long_t;
typedef u32 compat_uint_t;
typedef u32 compat_ulong_t;
typedef u32 compat_uptr_t;

bool in_compat_syscall(void);
void __user *compat_ptr(compat_uptr_t uptr);

#endif
