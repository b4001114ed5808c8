/* Pointers that hold an error number. */
#ifndef _LINUX_ERR_H
#define _LINUX_ERR_H

#include <linux/compiler.h>
#include <linux/errno.h>

#define MAX_ERRNO	4095

__must_check void *ERR_PTR(long error);
__must_check long PTR_ERR(const void *ptr);
__must_check bool IS_ERR(const void *ptr);
__must_check bool IS_ERR_OR_NULL(const void *ptr);
__must_check void *ERR_CAST(const void *ptr);
__must_check int PTR_ERR_OR_ZERO(const void *ptr);

#define IS_ERR_VALUE(x) ((unsigned long)(x) >= (unsigned long)-MAX_ERRNO)

#endif
