/* For the callbacks whose parameters became const in a release that `--linux` can go back past. */
#ifndef _KMOD_RELEASES_H
#define _KMOD_RELEASES_H

#include <kmod/builtins.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#define __const_6_2
#else
#define __const_6_2 const
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define __const_6_3
#else
#define __const_6_3 const
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define __const_6_4
#else
#define __const_6_4 const
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
#define __const_6_11
#else
#define __const_6_11 const
#endif

#endif
