/* Branches that are switched rarely. */
#ifndef _LINUX_JUMP_LABEL_H
#define _LINUX_JUMP_LABEL_H

#include <linux/cleanup.h>
#include <linux/stringify.h>

struct static_key {
	atomic_t enabled;
};

int static_key_count(struct static_key *key);

#endif
