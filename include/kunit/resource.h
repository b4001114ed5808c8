/* What a test releases when it ends. */
#ifndef _KUNIT_RESOURCE_H
#define _KUNIT_RESOURCE_H

#include <kunit/test.h>

struct kunit;

typedef void (kunit_action_t)(void *);

int kunit_add_action(struct kunit *test, kunit_action_t *action, void *ctx);
int kunit_add_action_or_reset(struct kunit *test, kunit_action_t *action, void *ctx);
void kunit_remove_action(struct kunit *test, kunit_action_t *action, void *ctx);
void kunit_release_action(struct kunit *test, kunit_action_t *action, void *ctx);

/* Defines an action that calls `function`, which takes some other pointer than a void *. */
#define KUNIT_DEFINE_ACTION_WRAPPER(name, function, type) \
	static void name(void *context) \
	{ \
		function((type)context); \
	}

#endif
