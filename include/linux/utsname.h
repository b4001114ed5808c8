/* The kernel's name and release. */
#ifndef _LINUX_UTSNAME_H
#define _LINUX_UTSNAME_H

#include <linux/sched.h>

#define __NEW_UTS_LEN 64

struct new_utsname {
	char sysname[65];
	char nodename[65];
	char release[65];
	char version[65];
	char machine[65];
	char domainname[65];
};

struct new_utsname *utsname(void);
struct new_utsname *init_utsname(void);

#endif
