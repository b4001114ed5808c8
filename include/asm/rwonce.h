/* Accesses that are meant to race. */
#ifndef _ASM_RWONCE_H
#define _ASM_RWONCE_H

#include <linux/types.h>

/* The comma drops the variable's qualifiers from the type. */
#define READ_ONCE(x) __kmod_call(__typeof__(((void)0, (x))), "READ_ONCE", __kmod_place(x))
#define WRITE_ONCE(x, value) \
	__kmod_call(void, "WRITE_ONCE", __kmod_place(x), __kmod_typed(__typeof__(x), value))

#endif
