/* Arithmetic that notices overflow. */
#ifndef _LINUX_OVERFLOW_H
#define _LINUX_OVERFLOW_H

#include <linux/compiler.h>
#include <linux/const.h>
#include <linux/limits.h>

__must_check size_t size_mul(size_t factor1, size_t factor2);
__must_check size_t size_add(size_t addend1, size_t addend2);

#define type_max(T) ((__typeof__(T))(~0ULL >> (64 - 8 * sizeof(T) + is_signed_type(__typeof__(T)))))
#define type_min(T) ((__typeof__(T))~type_max(T))

/* Each stores the result, wrapped to the type that `result` points to, and says if it wrapped. */
#define check_add_overflow(a, b, result) __builtin_add_overflow(a, b, result)
#define check_sub_overflow(a, b, result) __builtin_sub_overflow(a, b, result)
#define check_mul_overflow(a, b, result) __builtin_mul_overflow(a, b, result)

/* A negative value counts as an overflow, and so does a shift by the result's width or more. */
#define check_shl_overflow(a, shift, result) \
	({ \
		__auto_type __shl_value = (a); \
		__auto_type __shl_result = (result); \
		unsigned long long __shl_by = (shift); \
		bool __shl_far = __shl_by >= 8 * sizeof(*__shl_result); \
		(bool)(check_mul_overflow(__shl_value, 1ULL << (__shl_far ? 0 : __shl_by), \
					  __shl_result) || \
		       __shl_far || __shl_value < 0); \
	})

#define __wrapping(check, type, a, b) \
	({ \
		type __wrapped; \
		(void)check(a, b, &__wrapped); \
		__wrapped; \
	})
#define wrapping_add(type, a, b) __wrapping(check_add_overflow, type, a, b)
#define wrapping_sub(type, a, b) __wrapping(check_sub_overflow, type, a, b)
#define wrapping_mul(type, a, b) __wrapping(check_mul_overflow, type, a, b)
#define wrapping_assign_add(variable, offset) ((variable) += (offset))
#define wrapping_assign_sub(variable, offset) ((variable) -= (offset))

#define __overflows_type(n, T) check_add_overflow(n, 0, &(__typeof__(T)){ 0 })
#define __overflows_type_constexpr(n, T) \
	((n) < 0 ? (long long)(n) < (long long)type_min(T) \
		 : (unsigned long long)(n) > (unsigned long long)type_max(T))
#define overflows_type(n, T) \
	__builtin_choose_expr(__builtin_constant_p(n), __overflows_type_constexpr(n, T), \
			      __overflows_type(n, T))
#define castable_to_type(n, T) \
	__builtin_choose_expr(__builtin_constant_p(n), !overflows_type(n, T), __same_type(n, T))

/* SIZE_MAX stands for a size that has overflowed, and so it stays. */
static inline __must_check size_t size_sub(size_t minuend, size_t subtrahend)
{
	return minuend == SIZE_MAX || subtrahend > minuend ? SIZE_MAX : minuend - subtrahend;
}

#define array_size(a, b) size_mul(a, b)
#define array3_size(a, b, c) size_mul(size_mul(a, b), c)

/* With a constant count, these are constants. */
#define __size_with_array(base, p, member, count) \
	__builtin_choose_expr(__builtin_constant_p(count), \
			      (base) + (size_t)(count) * sizeof((p)->member[0]), \
			      size_add(base, size_mul(count, sizeof((p)->member[0]))))
#define flex_array_size(p, member, count) __size_with_array(0, p, member, count)
#define struct_size(p, member, count) __size_with_array(sizeof(*(p)), p, member, count)
#define struct_size_t(type, member, count) struct_size((type *)NULL, member, count)

/* Declares `name`, a pointer to a zeroed struct on the stack with room for `count` elements. */
#define DEFINE_RAW_FLEX(type, name, member, count) \
	u8 name##_room[struct_size_t(type, member, count)] __aligned(__alignof__(type)) = {}; \
	type *name = (type *)name##_room
#define DEFINE_FLEX(type, name, member, counter, count) \
	DEFINE_RAW_FLEX(type, name, member, count), \
	     *name##_counted __maybe_unused = (name->counter = (count), name)

#endif
