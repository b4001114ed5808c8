/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_SYSCALLS_H
#define _LINUX_SYSCALLS_H

#include <linux/bio.h>
#include <linux/bsearch.h>
#include <linux/cpu.h>
#include <linux/file.h>
#include <linux/interrupt.h>
#include <linux/kallsyms.h>
#include <linux/kthread.h>
#include <linux/poll.h>
#include <linux/ptrace.h>
#include <linux/seq_file.h>

#endif
