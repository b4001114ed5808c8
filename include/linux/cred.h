/* Whom the current task runs as. */
#ifndef _LINUX_CRED_H
#define _LINUX_CRED_H

#include <linux/capability.h>
#include <linux/percpu.h>
#include <linux/ratelimit.h>
#include <linux/rwsem.h>
#include <linux/sched/task.h>
#include <linux/time64.h>
#include <linux/wait.h>

kuid_t current_uid(void);
kuid_t current_euid(void);
kgid_t current_gid(void);
kgid_t current_egid(void);
struct user_namespace *current_user_ns(void);

#endif
