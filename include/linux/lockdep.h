/* Assertions about locks, and their classes. */
#ifndef _LINUX_LOCKDEP_H
#define _LINUX_LOCKDEP_H

#include <linux/smp.h>

#define SINGLE_DEPTH_NESTING	1

int lockdep_is_held(const void *);

#endif
