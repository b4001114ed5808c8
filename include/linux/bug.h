/* Assertions that are checked as the code runs. */
#ifndef _LINUX_BUG_H
#define _LINUX_BUG_H

#include <linux/panic.h>
#include <linux/printk.h>

__noreturn void BUG(void);
void BUG_ON(bool condition);
bool WARN_ON(bool condition);
bool WARN_ON_ONCE(bool condition);

/* The message's arguments are evaluated only if the condition holds. */
__printf(2, 3) bool WARN(bool condition, const char *fmt, ...);
__printf(2, 3) bool WARN_ONCE(bool condition, const char *fmt, ...);
#define WARN(condition, ...) ((condition) ? WARN(true, __VA_ARGS__) : false)
#define WARN_ONCE(condition, ...) ((condition) ? WARN_ONCE(true, __VA_ARGS__) : false)

#endif
