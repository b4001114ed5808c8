/* Reading the clocks. */
#ifndef _LINUX_TIMEKEEPING_H
#define _LINUX_TIMEKEEPING_H

#include <linux/ktime.h>

void ktime_get_ts64(struct timespec64 *ts);
void ktime_get_real_ts64(struct timespec64 *tv);
void ktime_get_coarse_real_ts64(struct timespec64 *ts);

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 6, 0)
#define getnstimeofday ktime_get_real_ts64
#define ktime_get_ts ktime_get_ts64
#endif

time64_t ktime_get_seconds(void);
time64_t ktime_get_real_seconds(void);
ktime_t ktime_get(void);
ktime_t ktime_get_raw(void);
ktime_t ktime_get_real(void);
ktime_t ktime_get_boottime(void);
ktime_t ktime_get_coarse(void);
u64 ktime_get_ns(void);
u64 ktime_get_real_ns(void);
u64 ktime_get_boottime_ns(void);
u64 ktime_get_raw_ns(void);
u64 ktime_get_mono_fast_ns(void);
void ktime_get_boottime_ts64(struct timespec64 *ts);
time64_t ktime_get_boottime_seconds(void);

#endif
