/* The ioctls of the console's keyboard. */
#ifndef _LINUX_KD_H
#define _LINUX_KD_H

#include <linux/compiler.h>

#define KDGETLED	0x4b31
#define KDSETLED	0x4b32

#define LED_SCR	0x1
#define LED_NUM	0x2
#define LED_CAP	0x4

#define KDGKBLED	0x4b64
#define KDSKBLED	0x4b65

#endif
