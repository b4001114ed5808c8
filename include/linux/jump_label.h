/* Branches that are switched rarely. */
#ifndef _LINUX_JUMP_LABEL_H
#define _LINUX_JUMP_LABEL_H

#include <linux/cleanup.h>
#include <linux/stringify.h>

struct static_key {
	atomic_t enabled;
};

int static_key_count(struct static_key *key);

struct static_key_true {
	struct static_key key;
};

struct static_key_false {
	struct static_key key;
};

#define STATIC_KEY_INIT_TRUE { .enabled = { 1 } }
#define STATIC_KEY_INIT_FALSE { .enabled = { 0 } }
#define STATIC_KEY_TRUE_INIT { .key = STATIC_KEY_INIT_TRUE }
#define STATIC_KEY_FALSE_INIT { .key = STATIC_KEY_INIT_FALSE }
#define DEFINE_STATIC_KEY_TRUE(name) struct static_key_true name = STATIC_KEY_TRUE_INIT
#define DEFINE_STATIC_KEY_FALSE(name) struct static_key_false name = STATIC_KEY_FALSE_INIT
#define DECLARE_STATIC_KEY_TRUE(name) extern struct static_key_true name
#define DECLARE_STATIC_KEY_FALSE(name) extern struct static_key_false name

/* This one takes any of the three structs. */
#define static_key_enabled(x) __kmod_call(bool, "static_key_enabled", (struct static_key *)(x))
#define static_branch_likely(x) __kmod_call(bool, "static_branch_likely", &(x)->key)
#define static_branch_unlikely(x) __kmod_call(bool, "static_branch_unlikely", &(x)->key)
#define static_branch_enable(x) __kmod_call(void, "static_branch_enable", &(x)->key)
#define static_branch_disable(x) __kmod_call(void, "static_branch_disable", &(x)->key)
#define static_branch_inc(x) __kmod_call(void, "static_branch_inc", &(x)->key)
#define static_branch_dec(x) __kmod_call(void, "static_branch_dec", &(x)->key)

#endif
