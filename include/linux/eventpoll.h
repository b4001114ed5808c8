/* The events that poll reports. */
#ifndef _LINUX_EVENTPOLL_H
#define _LINUX_EVENTPOLL_H

#include <linux/fcntl.h>

#define EPOLLIN		((__poll_t)0x1)
#define EPOLLPRI	((__poll_t)0x2)
#define EPOLLOUT	((__poll_t)0x4)
#define EPOLLERR	((__poll_t)0x8)
#define EPOLLHUP	((__poll_t)0x10)
#define EPOLLNVAL	((__poll_t)0x20)
#define EPOLLRDNORM	((__poll_t)0x40)
#define EPOLLRDBAND	((__poll_t)0x80)
#define EPOLLWRNORM	((__poll_t)0x100)
#define EPOLLWRBAND	((__poll_t)0x200)
#define EPOLLRDHUP	((__poll_t)0x2000)

#endif
