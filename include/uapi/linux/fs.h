/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _UAPI_LINUX_FS_H
#define _UAPI_LINUX_FS_H

#include <linux/fs.h>

#endif
