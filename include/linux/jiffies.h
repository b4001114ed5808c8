/* Time in ticks. */
#ifndef _LINUX_JIFFIES_H
#define _LINUX_JIFFIES_H

#include <linux/timex.h>

#define TICK_NSEC		4000000L
#define INITIAL_JIFFIES		4294892296UL
#define MAX_JIFFY_OFFSET	0x3ffffffffffffffeL

extern u64 jiffies_64;
extern unsigned long volatile jiffies;

u64 get_jiffies_64(void);
unsigned int jiffies_to_msecs(const unsigned long j);
unsigned int jiffies_to_usecs(const unsigned long j);
u64 jiffies_to_nsecs(const unsigned long j);
u64 jiffies64_to_msecs(u64 j);
unsigned long msecs_to_jiffies(const unsigned int m);
unsigned long usecs_to_jiffies(const unsigned int u);
clock_t jiffies_to_clock_t(unsigned long x);
unsigned long nsecs_to_jiffies(u64 n);

/* The difference is signed, so each of these is right across a wrap. */
#define time_after(a, b) ((long)((b) - (a)) < 0)
#define time_after_eq(a, b) ((long)((a) - (b)) >= 0)
#define time_before(a, b) time_after(b, a)
#define time_before_eq(a, b) time_after_eq(b, a)
#define time_in_range(a, b, c) (time_after_eq(a, b) && time_before_eq(a, c))
#define time_after64(a, b) ((s64)((b) - (a)) < 0)
#define time_after_eq64(a, b) ((s64)((a) - (b)) >= 0)
#define time_before64(a, b) time_after64(b, a)
#define time_before_eq64(a, b) time_after_eq64(b, a)
#define time_is_before_jiffies(a) time_before(a, jiffies)
#define time_is_before_eq_jiffies(a) time_before_eq(a, jiffies)
#define time_is_after_jiffies(a) time_after(a, jiffies)
#define time_is_after_eq_jiffies(a) time_after_eq(a, jiffies)

#define secs_to_jiffies(seconds) ((unsigned long)((seconds) * HZ))

#endif
