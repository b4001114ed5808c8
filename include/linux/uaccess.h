/* Copying to and from the calling process. */
#ifndef _LINUX_UACCESS_H
#define _LINUX_UACCESS_H

#include <linux/pgtable.h>

__must_check unsigned long raw_copy_from_user(void *dst, const void __user *src,
					      unsigned long size);
__must_check unsigned long raw_copy_to_user(void __user *dst, const void *src, unsigned long size);
unsigned long clear_user(void __user *to, unsigned long n);
__must_check long strncpy_from_user(char *dst, const char __user *src, long count);
__must_check long strnlen_user(const char __user *str, long n);
__must_check unsigned long __copy_from_user(void *to, const void __user *from, unsigned long n);
__must_check unsigned long __copy_to_user(void __user *to, const void *from, unsigned long n);
__must_check unsigned long copy_from_user(void *to, const void __user *from, unsigned long n);
__must_check unsigned long copy_to_user(void __user *to, const void *from, unsigned long n);
__must_check int copy_struct_from_user(void *dst, size_t ksize, const void __user *src,
				       size_t usize);

bool access_ok(const void __user *addr, unsigned long size);

/* The kernel moves unsigned integers, so a pointer or an enum goes as one of its size. */
#define __user_integer(ptr) \
	__builtin_choose_expr(sizeof(*(ptr)) == 1, (u8 __user *)(ptr), \
	__builtin_choose_expr(sizeof(*(ptr)) == 2, (u16 __user *)(ptr), \
	__builtin_choose_expr(sizeof(*(ptr)) == 4, (u32 __user *)(ptr), (u64 __user *)(ptr))))

#define get_user(x, ptr) \
	({ \
		u64 __got = 0; \
		int __fault = __kmod_call(int, "get_user", __kmod_place(__got), __user_integer(ptr)); \
		(x) = (__typeof__(*(ptr)))__got; \
		__fault; \
	})
#define put_user(x, ptr) \
	__kmod_call(int, "put_user", (u64)(__typeof__(*(ptr)))(x), __user_integer(ptr))
#define __get_user(x, ptr) get_user(x, ptr)
#define __put_user(x, ptr) put_user(x, ptr)

#endif
