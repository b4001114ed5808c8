/* From a member to the struct that holds it. */
#ifndef _LINUX_CONTAINER_OF_H
#define _LINUX_CONTAINER_OF_H

#include <linux/build_bug.h>

#define container_of(ptr, type, member) \
	((type *)((char *)__kmod_whole(ptr) - (offsetof(type, member) + \
		__kmod_require(__same_type(*(ptr), ((type *)0)->member) || __same_type(*(ptr), void), \
			       "pointer type mismatch in container_of()"))))

/* Keeps the pointer's const. */
#define container_of_const(ptr, type, member) \
	_Generic(ptr, \
		 const __typeof__(*(ptr)) *: (const type *)container_of(ptr, type, member), \
		 default: container_of(ptr, type, member))

#define typeof_member(type, member) __typeof__(((type *)0)->member)

#endif
