/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_SIGINFO_H
#define _ASM_SIGINFO_H

#include <linux/signal.h>

#endif
