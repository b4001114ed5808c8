/* The least common multiple. */
#ifndef _LINUX_LCM_H
#define _LINUX_LCM_H

#include <linux/compiler.h>

unsigned long lcm(unsigned long a, unsigned long b);

#endif
