/* Stopping the machine. */
#ifndef _LINUX_PANIC_H
#define _LINUX_PANIC_H

#include <linux/stdarg.h>
#include <linux/types.h>

__noreturn __printf(1, 2) void panic(const char *fmt, ...);

#endif
