/* Reversing the bytes of an integer. */
#ifndef _LINUX_SWAB_H
#define _LINUX_SWAB_H

#include <linux/compiler.h>

#endif
