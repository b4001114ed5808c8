/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_PTRACE_H
#define _LINUX_PTRACE_H

#include <linux/mm.h>
#include <linux/unistd.h>

#endif
