/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_IO_H
#define _ASM_IO_H

#include <linux/io.h>

#endif
