/* The ioctls that any file may take. */
#ifndef _ASM_IOCTLS_H
#define _ASM_IOCTLS_H

#include <linux/ioctl.h>

#define FIONREAD	0x541b

#endif
