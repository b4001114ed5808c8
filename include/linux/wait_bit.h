/* Waiting on a bit or a variable, with no queue of one's own. */
#ifndef _LINUX_WAIT_BIT_H
#define _LINUX_WAIT_BIT_H

#include <linux/wait.h>

void wake_up_bit(void *word, int bit);
int wait_on_bit(unsigned long *word, int bit, unsigned int mode);
void wake_up_var(void *var);

#endif
