/* Chains of callbacks. */
#ifndef _LINUX_NOTIFIER_H
#define _LINUX_NOTIFIER_H

#include <linux/rwsem.h>
#include <linux/srcu.h>

#define NOTIFY_DONE		0
#define NOTIFY_OK		0x1
#define NOTIFY_STOP_MASK	0x8000
#define NOTIFY_BAD		0x8002
#define NOTIFY_STOP		0x8001

struct notifier_block;

typedef int (*notifier_fn_t)(struct notifier_block *nb, unsigned long action, void *data);

struct notifier_block {
	notifier_fn_t notifier_call;
	struct notifier_block __rcu *next;
	int priority;
};

struct atomic_notifier_head { /* private */ };

struct blocking_notifier_head {
	struct rw_semaphore rwsem;
};

struct raw_notifier_head { /* private */ };

int atomic_notifier_chain_register(struct atomic_notifier_head *nh, struct notifier_block *nb);
int blocking_notifier_chain_register(struct blocking_notifier_head *nh, struct notifier_block *nb);
int raw_notifier_chain_register(struct raw_notifier_head *nh, struct notifier_block *nb);
int atomic_notifier_chain_unregister(struct atomic_notifier_head *nh, struct notifier_block *nb);
int blocking_notifier_chain_unregister(struct blocking_notifier_head *nh,
				       struct notifier_block *nb);
int raw_notifier_chain_unregister(struct raw_notifier_head *nh, struct notifier_block *nb);
int atomic_notifier_call_chain(struct atomic_notifier_head *nh, unsigned long val, void *v);
int blocking_notifier_call_chain(struct blocking_notifier_head *nh, unsigned long val, void *v);
int raw_notifier_call_chain(struct raw_notifier_head *nh, unsigned long val, void *v);
int notifier_from_errno(int err);
int notifier_to_errno(int ret);

void ATOMIC_INIT_NOTIFIER_HEAD(struct atomic_notifier_head *nh);
void BLOCKING_INIT_NOTIFIER_HEAD(struct blocking_notifier_head *nh);
void RAW_INIT_NOTIFIER_HEAD(struct raw_notifier_head *nh);

#define ATOMIC_NOTIFIER_INIT(name) __kmod_initializer("ATOMIC_INIT_NOTIFIER_HEAD")
#define ATOMIC_NOTIFIER_HEAD(name) struct atomic_notifier_head name = ATOMIC_NOTIFIER_INIT(name)
#define BLOCKING_NOTIFIER_INIT(name) __kmod_initializer("BLOCKING_INIT_NOTIFIER_HEAD")
#define BLOCKING_NOTIFIER_HEAD(name) \
	struct blocking_notifier_head name = BLOCKING_NOTIFIER_INIT(name)
#define RAW_NOTIFIER_INIT(name) __kmod_initializer("RAW_INIT_NOTIFIER_HEAD")
#define RAW_NOTIFIER_HEAD(name) struct raw_notifier_head name = RAW_NOTIFIER_INIT(name)

#endif
