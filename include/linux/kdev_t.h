/* Major and minor numbers. */
#ifndef _LINUX_KDEV_T_H
#define _LINUX_KDEV_T_H

#define MINORBITS	20
#define MINORMASK	0xfffffU

#define MKDEV(major, minor) ((major) << MINORBITS | (minor))
#define MAJOR(dev) ((unsigned int)((dev) >> MINORBITS))
#define MINOR(dev) ((unsigned int)((dev) & MINORMASK))

#define print_dev_t(buffer, dev) \
	__kmod_call(int, "print_dev_t", __kmod_typed(char *, buffer), (dev_t)(dev))
#define format_dev_t(buffer, dev) \
	__kmod_call(char *, "format_dev_t", __kmod_typed(char *, buffer), (dev_t)(dev))

#endif
