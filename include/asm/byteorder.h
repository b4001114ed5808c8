/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_BYTEORDER_H
#define _ASM_BYTEORDER_H

#include <linux/byteorder/generic.h>
#include <linux/swab.h>

#endif
