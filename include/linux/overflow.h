/* Arithmetic that notices overflow. */
#ifndef _LINUX_OVERFLOW_H
#define _LINUX_OVERFLOW_H

#include <linux/compiler.h>
#include <linux/const.h>
#include <linux/limits.h>

__must_check size_t size_mul(size_t factor1, size_t factor2);
__must_check size_t size_add(size_t addend1, size_t addend2);

#endif
