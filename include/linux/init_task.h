/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_INIT_TASK_H
#define _LINUX_INIT_TASK_H

#include <linux/bvec.h>
#include <linux/dma-mapping.h>
#include <linux/interrupt.h>
#include <linux/kallsyms.h>
#include <linux/ptrace.h>
#include <linux/seq_file.h>
#include <linux/utsname.h>

#endif
