/* Replacing a function for the length of one case. */
#ifndef _KUNIT_STATIC_STUB_H
#define _KUNIT_STATIC_STUB_H

#include <kunit/test.h>
#include <kunit/test-bug.h>

#define kunit_activate_static_stub(test, real, replacement) \
	__kunit_check("kunit_activate_static_stub", test, real, \
		      __kmod_typed(__typeof__(&*(real)), replacement))
#define kunit_deactivate_static_stub(test, real) \
	__kunit_check("kunit_deactivate_static_stub", test, real)

/* The first statement of a function that a test may replace. It takes that function's arguments. */
#define KUNIT_STATIC_STUB_REDIRECT(real, ...) \
	do { \
		__auto_type __stub = __kmod_call(__typeof__(&real), "kunit_static_stub", \
						 kunit_get_current_test(), real); \
		if (__stub) \
			return __stub(__VA_ARGS__); \
	} while (0)

#endif
