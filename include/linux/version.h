/* Which release of Linux a module is compiled for. */
#ifndef _LINUX_VERSION_H
#define _LINUX_VERSION_H

#include <kmod/builtins.h>

/* The compiler defines LINUX_VERSION_CODE, its parts and KERNEL_VERSION, since `--linux` sets them. */

#endif
