/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_OF_H
#define _LINUX_OF_H

#include <linux/kobject.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>

#endif
