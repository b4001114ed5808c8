/* Checks the type of a macro's argument. */
#ifndef _LINUX_TYPECHECK_H
#define _LINUX_TYPECHECK_H

/* Gives 1, and a warning if `x` is not of that type. */
#define typecheck(type, x) (sizeof((type *)0 == (__typeof__(x) *)0) != 0)

#endif
