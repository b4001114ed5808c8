/* Odds and ends, and the headers that nearly all code needs. */
#ifndef _LINUX_KERNEL_H
#define _LINUX_KERNEL_H

#include <linux/align.h>
#include <linux/array_size.h>
#include <linux/container_of.h>
#include <linux/hex.h>
#include <linux/kstrtox.h>
#include <linux/log2.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/sprintf.h>
#include <linux/wordpart.h>

#define READ	0
#define WRITE	1

void might_sleep(void);
void might_sleep_if(bool condition);

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 17, 0)
struct completion;

#define complete_and_exit(done, code) \
	({ \
		__kmod_call(void, "kthread_complete_and_exit", \
			    __kmod_typed(struct completion *, done), (long)(code)); \
		unreachable(); \
	})
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 6, 0)
#define FIELD_SIZEOF(type, member) sizeof_field(type, member)
#endif

#define u64_to_user_ptr(address) ((void __user *)(uintptr_t)(address))

/* No class of user may do more than the one before it, and others may never write. */
#define VERIFY_OCTAL_PERMISSIONS(mode) \
	((mode) + __kmod_require((mode) >= 0 && (mode) <= 0777 && !((mode) & 0002) && \
				 !((mode) & ~((mode) >> 3) & 0064), \
				 "these permissions are not allowed for a file in sysfs"))

__noreturn void do_exit(long error_code);

#endif
