/* How many virtual consoles there may be. */
#ifndef _LINUX_VT_H
#define _LINUX_VT_H

#define MAX_NR_CONSOLES	63

#endif
