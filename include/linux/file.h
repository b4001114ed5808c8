/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_FILE_H
#define _LINUX_FILE_H

#include <linux/cleanup.h>
#include <linux/err.h>

#endif
