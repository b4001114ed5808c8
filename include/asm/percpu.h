/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_PERCPU_H
#define _ASM_PERCPU_H

#include <linux/build_bug.h>
#include <linux/percpu-defs.h>
#include <linux/stringify.h>
#include <linux/threads.h>

#endif
