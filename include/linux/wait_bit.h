/* Waiting on a bit or a variable, with no queue of one's own. */
#ifndef _LINUX_WAIT_BIT_H
#define _LINUX_WAIT_BIT_H

#include <linux/wait.h>

void wake_up_bit(void *word, int bit);
int wait_on_bit(unsigned long *word, int bit, unsigned int mode);
void wake_up_var(void *var);

#define __wait_var(type, name, var, condition) \
	__kmod_call(type, name, __kmod_typed(void *, var), __kmod_closure(!!(condition)))

#define wait_var_event(var, condition) __wait_var(void, "wait_var_event", var, condition)
#define wait_var_event_interruptible(var, condition) \
	__wait_var(int, "wait_var_event_interruptible", var, condition)
#define wait_var_event_killable(var, condition) \
	__wait_var(int, "wait_var_event_killable", var, condition)

#endif
