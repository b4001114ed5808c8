/* Which virtual console is in front. */
#ifndef _LINUX_VT_KERN_H
#define _LINUX_VT_KERN_H

#include <linux/console_struct.h>
#include <linux/kd.h>
#include <linux/mm.h>
#include <linux/tty.h>

extern int fg_console;

#endif
