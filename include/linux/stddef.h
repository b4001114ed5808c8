/* NULL, true and false, and where a member lies. */
#ifndef _LINUX_STDDEF_H
#define _LINUX_STDDEF_H

#include <linux/compiler_types.h>

#define NULL ((void *)0)

enum {
	false = 0,
	true = 1,
};

#define offsetof(type, member) __builtin_offsetof(type, member)
#define sizeof_field(type, member) sizeof(((type *)0)->member)
#define offsetofend(type, member) (offsetof(type, member) + sizeof_field(type, member))

/* A flexible array where C allows none: in a union, or alone in a struct. */
#define DECLARE_FLEX_ARRAY(type, name) type name[0]

#endif
