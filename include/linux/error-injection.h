/* Making a probed function return at once. */
#ifndef _LINUX_ERROR_INJECTION_H
#define _LINUX_ERROR_INJECTION_H

#include <linux/compiler.h>
#include <linux/errno.h>

struct pt_regs;

void override_function_with_return(struct pt_regs *regs);

#endif
