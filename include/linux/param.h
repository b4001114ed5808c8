/* The rate of the tick. */
#ifndef _LINUX_PARAM_H
#define _LINUX_PARAM_H

#define HZ	250
#define USER_HZ	100

#endif
