/* The operations of a terminal. */
#ifndef _LINUX_TTY_DRIVER_H
#define _LINUX_TTY_DRIVER_H

#include <linux/cdev.h>
#include <linux/seq_file.h>
#include <asm/ioctls.h>

struct tty_struct;

struct tty_operations {
	ssize_t (*write)(struct tty_struct *tty, const u8 *buf, size_t count);
	unsigned int (*write_room)(struct tty_struct *tty);
	int (*ioctl)(struct tty_struct *tty, unsigned int cmd, unsigned long arg);
};

struct tty_driver {
	const char *driver_name;
	const char *name;
	int major;
	int minor_start;
	const struct tty_operations *ops;
};

#endif
