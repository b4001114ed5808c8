/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_POISON_H
#define _LINUX_POISON_H

#endif
