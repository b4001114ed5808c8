/* Seconds and nanoseconds. */
#ifndef _LINUX_TIME64_H
#define _LINUX_TIME64_H

#include <linux/math64.h>

#define MSEC_PER_SEC	1000L
#define USEC_PER_MSEC	1000L
#define NSEC_PER_USEC	1000L
#define NSEC_PER_MSEC	1000000L
#define USEC_PER_SEC	1000000L
#define NSEC_PER_SEC	1000000000L
#define PSEC_PER_SEC	1000000000000LL

#define CLOCK_REALTIME	0
#define CLOCK_MONOTONIC	1
#define CLOCK_BOOTTIME	7

#define KTIME_MAX	0x7fffffffffffffffLL

typedef __s64 time64_t;

struct timespec64 {
	time64_t tv_sec;
	long tv_nsec;
};

struct timespec64 timespec64_add(struct timespec64 lhs, struct timespec64 rhs);
struct timespec64 timespec64_sub(struct timespec64 lhs, struct timespec64 rhs);
s64 timespec64_to_ns(const struct timespec64 *ts);
struct timespec64 ns_to_timespec64(s64 nsec);

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 6, 0)
/* The two were alike on x86-64. */
#define timespec timespec64
#define timespec_to_ns timespec64_to_ns
#define ns_to_timespec ns_to_timespec64
#endif

#endif
