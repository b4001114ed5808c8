/* Log messages that name a device. */
#ifndef _LINUX_DEV_PRINTK_H
#define _LINUX_DEV_PRINTK_H

#include <linux/ratelimit.h>

struct device;

__printf(3, 4) int dev_err_probe(const struct device *dev, int err, const char *fmt, ...);

#ifndef dev_fmt
#define dev_fmt(fmt) fmt
#endif

__printf(3, 4) void dev_printk(const char *level, const struct device *dev, const char *fmt, ...);
#define dev_dbg(dev, fmt, ...) \
	__if_debugging(dev_printk(KERN_DEBUG, dev, dev_fmt(fmt), ##__VA_ARGS__))

__printf(2, 3) void dev_emerg(const struct device *dev, const char *fmt, ...);
__printf(2, 3) void dev_alert(const struct device *dev, const char *fmt, ...);
__printf(2, 3) void dev_crit(const struct device *dev, const char *fmt, ...);
__printf(2, 3) void dev_err(const struct device *dev, const char *fmt, ...);
__printf(2, 3) void dev_warn(const struct device *dev, const char *fmt, ...);
__printf(2, 3) void dev_notice(const struct device *dev, const char *fmt, ...);
__printf(2, 3) void dev_info(const struct device *dev, const char *fmt, ...);
#define dev_emerg(dev, fmt, ...) dev_emerg(dev, dev_fmt(fmt), ##__VA_ARGS__)
#define dev_alert(dev, fmt, ...) dev_alert(dev, dev_fmt(fmt), ##__VA_ARGS__)
#define dev_crit(dev, fmt, ...) dev_crit(dev, dev_fmt(fmt), ##__VA_ARGS__)
#define dev_err(dev, fmt, ...) dev_err(dev, dev_fmt(fmt), ##__VA_ARGS__)
#define dev_warn(dev, fmt, ...) dev_warn(dev, dev_fmt(fmt), ##__VA_ARGS__)
#define dev_notice(dev, fmt, ...) dev_notice(dev, dev_fmt(fmt), ##__VA_ARGS__)
#define dev_info(dev, fmt, ...) dev_info(dev, dev_fmt(fmt), ##__VA_ARGS__)

__printf(2, 3) void dev_err_once(const struct device *dev, const char *fmt, ...);
__printf(2, 3) void dev_warn_once(const struct device *dev, const char *fmt, ...);
__printf(2, 3) void dev_info_once(const struct device *dev, const char *fmt, ...);
#define dev_err_once(dev, fmt, ...) dev_err_once(dev, dev_fmt(fmt), ##__VA_ARGS__)
#define dev_warn_once(dev, fmt, ...) dev_warn_once(dev, dev_fmt(fmt), ##__VA_ARGS__)
#define dev_info_once(dev, fmt, ...) dev_info_once(dev, dev_fmt(fmt), ##__VA_ARGS__)

__printf(2, 3) void dev_err_ratelimited(const struct device *dev, const char *fmt, ...);
__printf(2, 3) void dev_warn_ratelimited(const struct device *dev, const char *fmt, ...);
__printf(2, 3) void dev_info_ratelimited(const struct device *dev, const char *fmt, ...);
#define dev_err_ratelimited(dev, fmt, ...) dev_err_ratelimited(dev, dev_fmt(fmt), ##__VA_ARGS__)
#define dev_warn_ratelimited(dev, fmt, ...) dev_warn_ratelimited(dev, dev_fmt(fmt), ##__VA_ARGS__)
#define dev_info_ratelimited(dev, fmt, ...) dev_info_ratelimited(dev, dev_fmt(fmt), ##__VA_ARGS__)

#endif
