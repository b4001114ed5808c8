/* Reaching the running test from the code under test. */
#ifndef _KUNIT_TEST_BUG_H
#define _KUNIT_TEST_BUG_H

#include <linux/stddef.h>

struct kunit;

struct kunit *kunit_get_current_test(void);

__printf(1, 2) void kunit_fail_current_test(const char *fmt, ...);

#endif
