/* Assertions about locks, and their classes. */
#ifndef _LINUX_LOCKDEP_H
#define _LINUX_LOCKDEP_H

#include <linux/smp.h>

#define SINGLE_DEPTH_NESTING	1

void lockdep_assert_irqs_disabled(void);
void lockdep_assert_irqs_enabled(void);
void lockdep_assert_preemption_disabled(void);

/* These take any kind of lock, which the kernel knows by its type. */
#define lockdep_is_held(lock) __kmod_call(int, "lockdep_is_held", lock)
#define lockdep_assert_held(lock) __kmod_call(void, "lockdep_assert_held", lock)
#define lockdep_assert_held_once(lock) __kmod_call(void, "lockdep_assert_held_once", lock)
#define lockdep_assert_held_read(lock) __kmod_call(void, "lockdep_assert_held_read", lock)
#define lockdep_assert_held_write(lock) __kmod_call(void, "lockdep_assert_held_write", lock)
#define lockdep_assert_not_held(lock) __kmod_call(void, "lockdep_assert_not_held", lock)
#define lockdep_set_class(lock, key) \
	__kmod_call(void, "lockdep_set_class", lock, __kmod_typed(struct lock_class_key *, key))

#endif
