/* Telling poll and select what to wait on. */
#ifndef _LINUX_POLL_H
#define _LINUX_POLL_H

#include <linux/eventpoll.h>
#include <linux/fs.h>

#define POLLIN		0x1
#define POLLPRI		0x2
#define POLLOUT		0x4
#define POLLERR		0x8
#define POLLHUP		0x10
#define POLLNVAL	0x20
#define POLLRDNORM	0x40
#define POLLRDBAND	0x80
#define POLLWRNORM	0x100
#define POLLWRBAND	0x200
#define POLLRDHUP	0x2000

struct poll_table_struct { /* private */ };

typedef struct poll_table_struct poll_table;

void poll_wait(struct file *filp, wait_queue_head_t *wait_address, poll_table *p);
bool poll_does_not_wait(const poll_table *p);
__poll_t poll_requested_events(const poll_table *p);

#endif
