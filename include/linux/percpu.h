/* Allocating a value for each CPU. */
#ifndef _LINUX_PERCPU_H
#define _LINUX_PERCPU_H

#include <linux/sched.h>

void free_percpu(void __percpu *__pdata);

#define alloc_percpu(type) __kmod_call(__typeof__(type) *, "alloc_percpu", __kmod_type(type))
#define alloc_percpu_gfp(type, gfp) \
	__kmod_call(__typeof__(type) *, "alloc_percpu_gfp", __kmod_type(type), (gfp_t)(gfp))

/* For __free(free_percpu). */
static inline void __free_free_percpu(void *variable)
{
	void *p = *(void **)variable;

	if (p)
		free_percpu(p);
}

#endif
