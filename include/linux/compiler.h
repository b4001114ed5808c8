/* Hints and barriers for the compiler. */
#ifndef _LINUX_COMPILER_H
#define _LINUX_COMPILER_H

#include <asm/rwonce.h>

#define likely(condition) (!!(condition))
#define unlikely(condition) (!!(condition))
#define unreachable() __builtin_unreachable()

#define __UNIQUE_ID(prefix) __PASTE(__unique_##prefix##_, __COUNTER__)
#define __must_be_array(array) \
	__kmod_require(!__same_type(array, &(array)[0]), "this is a pointer, not an array")
#define is_signed_type(type) ((type)-1 < (type)1)
#define is_unsigned_type(type) (!is_signed_type(type))
#define OPTIMIZER_HIDE_VAR(variable) ((void)0)

#define data_race(expression) \
	__kmod_call(__typeof__(((void)0, (expression))), "data_race", __kmod_closure(expression))

void barrier(void);

#endif
