/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_OF_DEVICE_H
#define _LINUX_OF_DEVICE_H

#include <linux/device/driver.h>

#endif
