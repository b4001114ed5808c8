/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_THREAD_INFO_H
#define _LINUX_THREAD_INFO_H

#include <asm/processor.h>

#endif
