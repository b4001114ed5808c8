/* Assertions that are checked as the code is compiled. */
#ifndef _LINUX_BUILD_BUG_H
#define _LINUX_BUILD_BUG_H

#include <linux/compiler.h>

#define __static_assert(condition, message, ...) _Static_assert(condition, message)
#define static_assert(condition, ...) __static_assert(condition, ##__VA_ARGS__, #condition)

/* What only an optimiser could decide is checked when the line runs. */
#define BUILD_BUG_ON_MSG(condition, message) \
	do { \
		_Static_assert(!__builtin_choose_expr(__builtin_constant_p(condition), condition, 0), \
			       message); \
		if (condition) \
			__kmod_call(void, "BUILD_BUG_ON_MSG", 1, __kmod_text(message)); \
	} while (0)
#define BUILD_BUG_ON(condition) BUILD_BUG_ON_MSG(condition, "BUILD_BUG_ON failed: " #condition)
#define BUILD_BUG() __kmod_call(void, "BUILD_BUG_ON_MSG", 1, __kmod_text("BUILD_BUG failed"))
#define BUILD_BUG_ON_NOT_POWER_OF_2(n) BUILD_BUG_ON((n) == 0 || ((n) & ((n) - 1)) != 0)

#define BUILD_BUG_ON_ZERO(condition) __kmod_require(!(condition), #condition " is true")
#define BUILD_BUG_ON_INVALID(expression) ((void)sizeof((long)(expression)))

#endif
