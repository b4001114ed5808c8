/* User and group ids. */
#ifndef _LINUX_UIDGID_H
#define _LINUX_UIDGID_H

#include <linux/types.h>

struct user_namespace;

typedef struct {
	uid_t val;
} kuid_t;

typedef struct {
	gid_t val;
} kgid_t;

extern struct user_namespace init_user_ns;

uid_t __kuid_val(kuid_t uid);
bool uid_eq(kuid_t left, kuid_t right);
bool gid_eq(kgid_t left, kgid_t right);
uid_t from_kuid(struct user_namespace *to, kuid_t uid);
gid_t from_kgid(struct user_namespace *to, kgid_t gid);

#define KUIDT_INIT(value) (kuid_t){ value }
#define KGIDT_INIT(value) (kgid_t){ value }
#define GLOBAL_ROOT_UID KUIDT_INIT(0)
#define GLOBAL_ROOT_GID KGIDT_INIT(0)

static inline gid_t __kgid_val(kgid_t gid)
{
	return gid.val;
}

#endif
