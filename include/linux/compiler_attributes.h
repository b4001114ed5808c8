/* Short names for the compiler's attributes. */
#ifndef _LINUX_COMPILER_ATTRIBUTES_H
#define _LINUX_COMPILER_ATTRIBUTES_H

#define __aligned(bytes) __attribute__((__aligned__(bytes)))
#define __aligned_largest __attribute__((__aligned__))
#define __always_inline inline __attribute__((__always_inline__))
#define __always_unused __attribute__((__unused__))
#define __always_used __used __maybe_unused
#define __cleanup(function) __attribute__((__cleanup__(function)))
#define __maybe_unused __attribute__((__unused__))
#define __must_check __attribute__((__warn_unused_result__))
#define __noreturn __attribute__((__noreturn__))
#define __packed __attribute__((__packed__))
#define __printf(string, first) __attribute__((__format__(printf, string, first)))
#define __scanf(string, first) __attribute__((__format__(scanf, string, first)))
#define __section(name) __attribute__((__section__(name)))
#define __used __attribute__((__used__))
#define __weak __attribute__((__weak__))
#define fallthrough __attribute__((__fallthrough__))
#define noinline __attribute__((__noinline__))

/* These only guide an optimiser or a checker. */
#define __assume_aligned(...)
#define __attribute_const__
#define __deprecated
#define __designated_init
#define __flatten
#define __malloc
#define __noclone
#define __nonstring
#define __pure
#define __visible

#endif
