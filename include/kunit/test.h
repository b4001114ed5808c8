/* KUnit's suites, cases and expectations. */
#ifndef _KUNIT_TEST_H
#define _KUNIT_TEST_H

#include <linux/module.h>
#include <kunit/resource.h>

#define KUNIT_PARAM_DESC_SIZE	128

struct kunit;

enum kunit_status {
	KUNIT_SUCCESS = 0,
	KUNIT_FAILURE = 1,
	KUNIT_SKIPPED = 2,
};

enum kunit_speed {
	KUNIT_SPEED_UNSET = 0,
	KUNIT_SPEED_VERY_SLOW = 1,
	KUNIT_SPEED_SLOW = 2,
	KUNIT_SPEED_NORMAL = 3,
	KUNIT_SPEED_MAX = 3,
};

struct kunit_attributes {
	enum kunit_speed speed;
};

struct kunit_case {
	void (*run_case)(struct kunit *test);
	const char *name;
	const void *(*generate_params)(const void *prev, char *desc);
	struct kunit_attributes attr;
};

struct kunit_suite {
	const char name[256];
	int (*suite_init)(struct kunit_suite *suite);
	void (*suite_exit)(struct kunit_suite *suite);
	int (*init)(struct kunit *test);
	void (*exit)(struct kunit *test);
	struct kunit_case *test_cases;
	struct kunit_attributes attr;
};

struct kunit {
	void *priv;
	const char *name;
	const void *param_value;
	int param_index;
	enum kunit_status status;
	char status_comment[256];
};

void *kunit_kmalloc_array(struct kunit *test, size_t n, size_t size, gfp_t gfp);
void *kunit_kmalloc(struct kunit *test, size_t size, gfp_t gfp);
void kunit_kfree(struct kunit *test, const void *ptr);
void *kunit_kzalloc(struct kunit *test, size_t size, gfp_t gfp);
void *kunit_kcalloc(struct kunit *test, size_t n, size_t size, gfp_t gfp);
void kunit_kfree_const(struct kunit *test, const void *x);
const char *kunit_kstrdup_const(struct kunit *test, const char *str, gfp_t gfp);

__printf(2, 3) void kunit_mark_skipped(struct kunit *test, const char *fmt, ...);
__printf(2, 3) __noreturn void kunit_skip(struct kunit *test, const char *fmt, ...);
__printf(2, 3) void KUNIT_FAIL(struct kunit *test, const char *fmt, ...);
__printf(2, 3) __noreturn void KUNIT_FAIL_AND_ABORT(struct kunit *test, const char *fmt, ...);
void KUNIT_SUCCEED(struct kunit *test);

/* The first argument is a case or a suite. The operand of sizeof checks the format. */
#define __kunit_log(name, speaker, ...) \
	((void)sizeof(printk(__VA_ARGS__)), __kmod_call(void, name, speaker, __VA_ARGS__))
#define kunit_info(test, ...) __kunit_log("kunit_info", test, __VA_ARGS__)
#define kunit_warn(test, ...) __kunit_log("kunit_warn", test, __VA_ARGS__)
#define kunit_err(test, ...) __kunit_log("kunit_err", test, __VA_ARGS__)

#define kunit_kstrdup(test, s, gfp) ((char *)kunit_kstrdup_const(test, s, gfp))

#define KUNIT_CASE(run) { .name = #run, .run_case = run }
#define KUNIT_CASE_ATTR(run, attributes) { .name = #run, .run_case = run, .attr = attributes }
#define KUNIT_CASE_SLOW(run) { .name = #run, .run_case = run, .attr = { KUNIT_SPEED_SLOW } }
#define KUNIT_CASE_PARAM(run, generate) { .name = #run, .run_case = run, .generate_params = generate }
#define KUNIT_CASE_PARAM_ATTR(run, generate, attributes) \
	{ .name = #run, .run_case = run, .generate_params = generate, .attr = attributes }

/* Defines NAME_gen_params, which goes through an array. `describe` sees __param and __text. */
#define __kunit_generator(name, array, describe) \
	static const void *name##_gen_params(const void *__previous, char *__text) \
	{ \
		__auto_type __param = &(array)[0]; \
		if (__previous) \
			__param = (__typeof__(__param))__previous + 1; \
		if (__param == (array) + ARRAY_SIZE(array)) \
			return NULL; \
		describe; \
		return __param; \
	}
#define KUNIT_ARRAY_PARAM(name, array, describe) \
	__kunit_generator(name, array, ({ \
		void (*__describe)(__typeof__(__param), char *) = describe; \
		if (__describe) \
			__describe(__param, __text); \
	}))
#define KUNIT_ARRAY_PARAM_DESC(name, array, member) \
	__kunit_generator(name, array, strscpy(__text, __param->member, KUNIT_PARAM_DESC_SIZE))

#define kunit_test_suites(...) \
	__kmod_declare("run", __kmod_call(void, "kunit_test_suites", __VA_ARGS__))
#define kunit_test_suite(suite) kunit_test_suites(&suite)
#define kunit_test_init_section_suites(...) kunit_test_suites(__VA_ARGS__)
#define kunit_test_init_section_suite(suite) kunit_test_suites(&suite)

/*
 * A check gives the kernel its operands with their text, and then any message. Where C can tell
 * that all is well it does not call, and so the message's arguments are not evaluated.
 */
#define __kunit_check(name, test, ...) \
	__kmod_call(void, name, __kmod_typed(struct kunit *, test), __VA_ARGS__)
#define __kunit_truth(name, wanted, test, text, condition, ...) \
	do { \
		if (!!(condition) != wanted) \
			__kunit_check(name, test, __kmod_quoted(text, !wanted), ##__VA_ARGS__); \
	} while (0)
#define __kunit_pointer(name, test, text, p, ...) \
	__kunit_check(name, test, __kmod_quoted(text, (const void *)(p)), ##__VA_ARGS__)
#define __kunit_pair(name, holds, type, test, left_text, left, right_text, right, ...) \
	do { \
		__auto_type __kunit_left = (left); \
		__auto_type __kunit_right = (right); \
		if (!(holds)) \
			__kunit_check(name, test, __kmod_quoted(left_text, (type)__kunit_left), \
				      __kmod_quoted(right_text, (type)__kunit_right), ##__VA_ARGS__); \
	} while (0)
#define __kunit_integers(name, operator, ...) \
	__kunit_pair(name, __kunit_left operator __kunit_right, \
		     __typeof__(1 ? __kunit_left : __kunit_right), __VA_ARGS__)
#define __kunit_pointers(name, operator, ...) \
	__kunit_pair(name, (const void *)__kunit_left operator (const void *)__kunit_right, \
		     const void *, __VA_ARGS__)
#define __kunit_strings(name, ...) __kunit_pair(name, false, const char *, __VA_ARGS__)
#define __kunit_memory(name, test, left_text, left, right_text, right, size, ...) \
	__kunit_pair(name, false, const void *, test, left_text, left, right_text, right, \
		     __kmod_quoted(#size, (size_t)(size)), ##__VA_ARGS__)

/* A failed expectation fails the case, which goes on. */
#define KUNIT_EXPECT_TRUE(test, condition) \
	__kunit_truth("KUNIT_EXPECT_TRUE", true, test, #condition, condition)
#define KUNIT_EXPECT_TRUE_MSG(test, condition, ...) \
	__kunit_truth("KUNIT_EXPECT_TRUE_MSG", true, test, #condition, condition, __VA_ARGS__)
#define KUNIT_EXPECT_FALSE(test, condition) \
	__kunit_truth("KUNIT_EXPECT_FALSE", false, test, #condition, condition)
#define KUNIT_EXPECT_FALSE_MSG(test, condition, ...) \
	__kunit_truth("KUNIT_EXPECT_FALSE_MSG", false, test, #condition, condition, __VA_ARGS__)
#define KUNIT_EXPECT_EQ(test, left, right) \
	__kunit_integers("KUNIT_EXPECT_EQ", ==, test, #left, left, #right, right)
#define KUNIT_EXPECT_EQ_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_EXPECT_EQ_MSG", ==, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_EXPECT_NE(test, left, right) \
	__kunit_integers("KUNIT_EXPECT_NE", !=, test, #left, left, #right, right)
#define KUNIT_EXPECT_NE_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_EXPECT_NE_MSG", !=, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_EXPECT_LT(test, left, right) \
	__kunit_integers("KUNIT_EXPECT_LT", <, test, #left, left, #right, right)
#define KUNIT_EXPECT_LT_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_EXPECT_LT_MSG", <, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_EXPECT_LE(test, left, right) \
	__kunit_integers("KUNIT_EXPECT_LE", <=, test, #left, left, #right, right)
#define KUNIT_EXPECT_LE_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_EXPECT_LE_MSG", <=, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_EXPECT_GT(test, left, right) \
	__kunit_integers("KUNIT_EXPECT_GT", >, test, #left, left, #right, right)
#define KUNIT_EXPECT_GT_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_EXPECT_GT_MSG", >, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_EXPECT_GE(test, left, right) \
	__kunit_integers("KUNIT_EXPECT_GE", >=, test, #left, left, #right, right)
#define KUNIT_EXPECT_GE_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_EXPECT_GE_MSG", >=, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_EXPECT_PTR_EQ(test, left, right) \
	__kunit_pointers("KUNIT_EXPECT_PTR_EQ", ==, test, #left, left, #right, right)
#define KUNIT_EXPECT_PTR_EQ_MSG(test, left, right, ...) \
	__kunit_pointers("KUNIT_EXPECT_PTR_EQ_MSG", ==, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_EXPECT_PTR_NE(test, left, right) \
	__kunit_pointers("KUNIT_EXPECT_PTR_NE", !=, test, #left, left, #right, right)
#define KUNIT_EXPECT_PTR_NE_MSG(test, left, right, ...) \
	__kunit_pointers("KUNIT_EXPECT_PTR_NE_MSG", !=, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_EXPECT_STREQ(test, left, right) \
	__kunit_strings("KUNIT_EXPECT_STREQ", test, #left, left, #right, right)
#define KUNIT_EXPECT_STREQ_MSG(test, left, right, ...) \
	__kunit_strings("KUNIT_EXPECT_STREQ_MSG", test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_EXPECT_STRNEQ(test, left, right) \
	__kunit_strings("KUNIT_EXPECT_STRNEQ", test, #left, left, #right, right)
#define KUNIT_EXPECT_STRNEQ_MSG(test, left, right, ...) \
	__kunit_strings("KUNIT_EXPECT_STRNEQ_MSG", test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_EXPECT_MEMEQ(test, left, right, size) \
	__kunit_memory("KUNIT_EXPECT_MEMEQ", test, #left, left, #right, right, size)
#define KUNIT_EXPECT_MEMEQ_MSG(test, left, right, size, ...) \
	__kunit_memory("KUNIT_EXPECT_MEMEQ_MSG", test, #left, left, #right, right, size, __VA_ARGS__)
#define KUNIT_EXPECT_MEMNEQ(test, left, right, size) \
	__kunit_memory("KUNIT_EXPECT_MEMNEQ", test, #left, left, #right, right, size)
#define KUNIT_EXPECT_MEMNEQ_MSG(test, left, right, size, ...) \
	__kunit_memory("KUNIT_EXPECT_MEMNEQ_MSG", test, #left, left, #right, right, size, __VA_ARGS__)
#define KUNIT_EXPECT_NULL(test, p) \
	__kunit_pointer("KUNIT_EXPECT_NULL", test, #p, p)
#define KUNIT_EXPECT_NULL_MSG(test, p, ...) \
	__kunit_pointer("KUNIT_EXPECT_NULL_MSG", test, #p, p, __VA_ARGS__)
#define KUNIT_EXPECT_NOT_NULL(test, p) \
	__kunit_pointer("KUNIT_EXPECT_NOT_NULL", test, #p, p)
#define KUNIT_EXPECT_NOT_NULL_MSG(test, p, ...) \
	__kunit_pointer("KUNIT_EXPECT_NOT_NULL_MSG", test, #p, p, __VA_ARGS__)
#define KUNIT_EXPECT_NOT_ERR_OR_NULL(test, p) \
	__kunit_pointer("KUNIT_EXPECT_NOT_ERR_OR_NULL", test, #p, p)
#define KUNIT_EXPECT_NOT_ERR_OR_NULL_MSG(test, p, ...) \
	__kunit_pointer("KUNIT_EXPECT_NOT_ERR_OR_NULL_MSG", test, #p, p, __VA_ARGS__)

/* A failed assertion ends the case too. */
#define KUNIT_ASSERT_TRUE(test, condition) \
	__kunit_truth("KUNIT_ASSERT_TRUE", true, test, #condition, condition)
#define KUNIT_ASSERT_TRUE_MSG(test, condition, ...) \
	__kunit_truth("KUNIT_ASSERT_TRUE_MSG", true, test, #condition, condition, __VA_ARGS__)
#define KUNIT_ASSERT_FALSE(test, condition) \
	__kunit_truth("KUNIT_ASSERT_FALSE", false, test, #condition, condition)
#define KUNIT_ASSERT_FALSE_MSG(test, condition, ...) \
	__kunit_truth("KUNIT_ASSERT_FALSE_MSG", false, test, #condition, condition, __VA_ARGS__)
#define KUNIT_ASSERT_EQ(test, left, right) \
	__kunit_integers("KUNIT_ASSERT_EQ", ==, test, #left, left, #right, right)
#define KUNIT_ASSERT_EQ_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_ASSERT_EQ_MSG", ==, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_ASSERT_NE(test, left, right) \
	__kunit_integers("KUNIT_ASSERT_NE", !=, test, #left, left, #right, right)
#define KUNIT_ASSERT_NE_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_ASSERT_NE_MSG", !=, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_ASSERT_LT(test, left, right) \
	__kunit_integers("KUNIT_ASSERT_LT", <, test, #left, left, #right, right)
#define KUNIT_ASSERT_LT_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_ASSERT_LT_MSG", <, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_ASSERT_LE(test, left, right) \
	__kunit_integers("KUNIT_ASSERT_LE", <=, test, #left, left, #right, right)
#define KUNIT_ASSERT_LE_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_ASSERT_LE_MSG", <=, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_ASSERT_GT(test, left, right) \
	__kunit_integers("KUNIT_ASSERT_GT", >, test, #left, left, #right, right)
#define KUNIT_ASSERT_GT_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_ASSERT_GT_MSG", >, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_ASSERT_GE(test, left, right) \
	__kunit_integers("KUNIT_ASSERT_GE", >=, test, #left, left, #right, right)
#define KUNIT_ASSERT_GE_MSG(test, left, right, ...) \
	__kunit_integers("KUNIT_ASSERT_GE_MSG", >=, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_ASSERT_PTR_EQ(test, left, right) \
	__kunit_pointers("KUNIT_ASSERT_PTR_EQ", ==, test, #left, left, #right, right)
#define KUNIT_ASSERT_PTR_EQ_MSG(test, left, right, ...) \
	__kunit_pointers("KUNIT_ASSERT_PTR_EQ_MSG", ==, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_ASSERT_PTR_NE(test, left, right) \
	__kunit_pointers("KUNIT_ASSERT_PTR_NE", !=, test, #left, left, #right, right)
#define KUNIT_ASSERT_PTR_NE_MSG(test, left, right, ...) \
	__kunit_pointers("KUNIT_ASSERT_PTR_NE_MSG", !=, test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_ASSERT_STREQ(test, left, right) \
	__kunit_strings("KUNIT_ASSERT_STREQ", test, #left, left, #right, right)
#define KUNIT_ASSERT_STREQ_MSG(test, left, right, ...) \
	__kunit_strings("KUNIT_ASSERT_STREQ_MSG", test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_ASSERT_STRNEQ(test, left, right) \
	__kunit_strings("KUNIT_ASSERT_STRNEQ", test, #left, left, #right, right)
#define KUNIT_ASSERT_STRNEQ_MSG(test, left, right, ...) \
	__kunit_strings("KUNIT_ASSERT_STRNEQ_MSG", test, #left, left, #right, right, __VA_ARGS__)
#define KUNIT_ASSERT_MEMEQ(test, left, right, size) \
	__kunit_memory("KUNIT_ASSERT_MEMEQ", test, #left, left, #right, right, size)
#define KUNIT_ASSERT_MEMEQ_MSG(test, left, right, size, ...) \
	__kunit_memory("KUNIT_ASSERT_MEMEQ_MSG", test, #left, left, #right, right, size, __VA_ARGS__)
#define KUNIT_ASSERT_MEMNEQ(test, left, right, size) \
	__kunit_memory("KUNIT_ASSERT_MEMNEQ", test, #left, left, #right, right, size)
#define KUNIT_ASSERT_MEMNEQ_MSG(test, left, right, size, ...) \
	__kunit_memory("KUNIT_ASSERT_MEMNEQ_MSG", test, #left, left, #right, right, size, __VA_ARGS__)
#define KUNIT_ASSERT_NULL(test, p) \
	__kunit_pointer("KUNIT_ASSERT_NULL", test, #p, p)
#define KUNIT_ASSERT_NULL_MSG(test, p, ...) \
	__kunit_pointer("KUNIT_ASSERT_NULL_MSG", test, #p, p, __VA_ARGS__)
#define KUNIT_ASSERT_NOT_NULL(test, p) \
	__kunit_pointer("KUNIT_ASSERT_NOT_NULL", test, #p, p)
#define KUNIT_ASSERT_NOT_NULL_MSG(test, p, ...) \
	__kunit_pointer("KUNIT_ASSERT_NOT_NULL_MSG", test, #p, p, __VA_ARGS__)
#define KUNIT_ASSERT_NOT_ERR_OR_NULL(test, p) \
	__kunit_pointer("KUNIT_ASSERT_NOT_ERR_OR_NULL", test, #p, p)
#define KUNIT_ASSERT_NOT_ERR_OR_NULL_MSG(test, p, ...) \
	__kunit_pointer("KUNIT_ASSERT_NOT_ERR_OR_NULL_MSG", test, #p, p, __VA_ARGS__)

#endif
