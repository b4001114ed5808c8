/* Annotations that every file has without including anything. */
#ifndef _LINUX_COMPILER_TYPES_H
#define _LINUX_COMPILER_TYPES_H

#include <linux/compiler_attributes.h>
#include <linux/kconfig.h>
#include <kmod/releases.h>

/* Marks for Sparse. kmod needs none, since each pointer knows what memory it leads to. */
#define __force
#define __iomem
#define __kernel
#define __nocast
#define __percpu
#define __private
#define __rcu
#define __safe
#define __user
#define __acquires(lock)
#define __cond_acquires(lock)
#define __must_hold(lock)
#define __releases(lock)
#define __acquire(lock) ((void)0)
#define __release(lock) ((void)0)

#define __alloc_size(...)
#define __cold
#define __counted_by(member)
#define __latent_entropy
#define __no_kcsan
#define __no_randomize_layout
#define __no_sanitize_address
#define __nocfi
#define __randomize_layout
#define noinline_for_stack noinline
#define noinstr
#define notrace

#define ___PASTE(left, right) left##right
#define __PASTE(left, right) ___PASTE(left, right)
#define __struct_size(p) __builtin_dynamic_object_size(p, 0)
#define __same_type(a, b) __builtin_types_compatible_p(__typeof__(a), __typeof__(b))

#endif
