/* What links a console to its terminal. */
#ifndef _LINUX_TTY_PORT_H
#define _LINUX_TTY_PORT_H

#include <linux/kfifo.h>
#include <linux/kref.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

struct tty_struct;

struct tty_port {
	struct tty_struct *tty;
};

void tty_kref_put(struct tty_struct *tty);

#endif
