/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_POLL_H
#define _ASM_POLL_H

#include <linux/poll.h>

#endif
