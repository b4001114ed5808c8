/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_AIO_H
#define _LINUX_AIO_H

#include <linux/fs.h>

#endif
