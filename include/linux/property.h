/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_PROPERTY_H
#define _LINUX_PROPERTY_H

#include <linux/array_size.h>
#include <linux/bitops.h>
#include <linux/err.h>
#include <linux/list.h>

#endif
