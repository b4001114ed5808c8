/* The kernel's release, as uname gives it. */
#ifndef _GENERATED_UTSRELEASE_H
#define _GENERATED_UTSRELEASE_H

#include <linux/compiler_types.h>

#define UTS_RELEASE "6.12.0-kmod"

#endif
