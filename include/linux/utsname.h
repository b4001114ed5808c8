/* The kernel's name and release. */
#ifndef _LINUX_UTSNAME_H
#define _LINUX_UTSNAME_H

#include <linux/sched.h>

struct new_utsname;

struct new_utsname *utsname(void);
struct new_utsname *init_utsname(void);

#endif
