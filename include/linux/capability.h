/* What the calling process is allowed to do. */
#ifndef _LINUX_CAPABILITY_H
#define _LINUX_CAPABILITY_H

#include <linux/bits.h>
#include <linux/uidgid.h>

#define CAP_DAC_OVERRIDE	1
#define CAP_KILL		5
#define CAP_NET_ADMIN		12
#define CAP_SYS_MODULE		16
#define CAP_SYS_RAWIO		17
#define CAP_SYS_ADMIN		21
#define CAP_SYS_NICE		23
#define CAP_SYS_RESOURCE	24
#define CAP_SYS_TTY_CONFIG	26
#define CAP_LAST_CAP		40

bool capable(int cap);

#endif
