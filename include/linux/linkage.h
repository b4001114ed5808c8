/* Calling conventions, of which x86-64 has one. */
#ifndef _LINUX_LINKAGE_H
#define _LINUX_LINKAGE_H

#include <linux/export.h>

#define asmlinkage

#endif
