/* Terminals. */
#ifndef _LINUX_TTY_H
#define _LINUX_TTY_H

#include <linux/major.h>
#include <linux/tty_driver.h>
#include <linux/tty_port.h>

struct tty_struct {
	int index;
	struct tty_driver *driver;
	const struct tty_operations *ops;
	char name[64];
};

struct tty_struct *get_current_tty(void);
const char *tty_name(const struct tty_struct *tty);
struct tty_struct *tty_kref_get(struct tty_struct *tty);
dev_t tty_devnum(struct tty_struct *tty);
unsigned int tty_write_room(struct tty_struct *tty);

#endif
