/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_SIGNAL_H
#define _ASM_SIGNAL_H

#include <linux/signal.h>

#endif
