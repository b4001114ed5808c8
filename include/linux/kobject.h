/* Counted objects that have a directory in sysfs. */
#ifndef _LINUX_KOBJECT_H
#define _LINUX_KOBJECT_H

#include <linux/sysfs.h>

struct kobj_ns_type_operations;
struct kobj_type;
struct kset;

enum kobject_action {
	KOBJ_ADD = 0,
	KOBJ_REMOVE = 1,
	KOBJ_CHANGE = 2,
	KOBJ_MOVE = 3,
	KOBJ_ONLINE = 4,
	KOBJ_OFFLINE = 5,
	KOBJ_BIND = 6,
	KOBJ_UNBIND = 7,
};

struct kobject {
	const char *name;
	struct list_head entry;
	struct kobject *parent;
	struct kset *kset;
	const struct kobj_type *ktype;
	struct kref kref;
};

struct kobj_type {
	void (*release)(struct kobject *kobj);
	const struct sysfs_ops *sysfs_ops;
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 18, 0)
	struct attribute **default_attrs;
#endif
	const struct attribute_group **default_groups;
	const struct kobj_ns_type_operations *(*child_ns_type)(__const_6_2 struct kobject *kobj);
	const void *(*namespace)(__const_6_2 struct kobject *kobj);
	void (*get_ownership)(__const_6_2 struct kobject *kobj, kuid_t *uid, kgid_t *gid);
};

struct kobj_uevent_env {
	char *envp[64];
};

struct kset_uevent_ops {
	int (*const filter)(__const_6_2 struct kobject *kobj);
	const char *(*const name)(__const_6_2 struct kobject *kobj);
	int (*const uevent)(__const_6_3 struct kobject *kobj, struct kobj_uevent_env *env);
};

struct kobj_attribute {
	struct attribute attr;
	ssize_t (*show)(struct kobject *kobj, struct kobj_attribute *attr, char *buf);
	ssize_t (*store)(struct kobject *kobj, struct kobj_attribute *attr, const char *buf,
			 size_t count);
};

struct kset {
	struct list_head list;
	struct kobject kobj;
	const struct kset_uevent_ops *uevent_ops;
};

extern const struct sysfs_ops kobj_sysfs_ops;
extern struct kobject *kernel_kobj;
extern struct kobject *mm_kobj;
extern struct kobject *firmware_kobj;

__printf(2, 3) int kobject_set_name(struct kobject *kobj, const char *name, ...);
const char *kobject_name(const struct kobject *kobj);
void kobject_init(struct kobject *kobj, const struct kobj_type *ktype);
__must_check __printf(3, 4) int kobject_add(struct kobject *kobj, struct kobject *parent,
					    const char *fmt, ...);
__must_check __printf(4, 5) int kobject_init_and_add(struct kobject *kobj,
						     const struct kobj_type *ktype,
						     struct kobject *parent, const char *fmt, ...);
void kobject_del(struct kobject *kobj);
__must_check struct kobject *kobject_create_and_add(const char *name, struct kobject *parent);
__must_check int kobject_rename(struct kobject *, const char *new_name);
struct kobject *kobject_get(struct kobject *kobj);
__must_check struct kobject *kobject_get_unless_zero(struct kobject *kobj);
void kobject_put(struct kobject *kobj);
char *kobject_get_path(const struct kobject *kobj, gfp_t flag);
__must_check int kset_register(struct kset *kset);
void kset_unregister(struct kset *kset);
__must_check struct kset *kset_create_and_add(const char *name, const struct kset_uevent_ops *u,
					      struct kobject *parent_kobj);
struct kset *kset_get(struct kset *k);
void kset_put(struct kset *k);
struct kobject *kset_find_obj(struct kset *, const char *);
int kobject_uevent(struct kobject *kobj, enum kobject_action action);
int kobject_uevent_env(struct kobject *kobj, enum kobject_action action, char *envp[]);
__printf(2, 3) int add_uevent_var(struct kobj_uevent_env *env, const char *format, ...);

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 18, 0)
/* Follows a call that added `kobj` and gave `error`. The kernel knows only default_groups. */
static inline int __add_default_attrs(struct kobject *kobj, int error)
{
	struct attribute **attr = !error && kobj->ktype ? kobj->ktype->default_attrs : NULL;

	for (; attr && *attr; attr++) {
		error = sysfs_create_file(kobj, *attr);
		if (error) {
			kobject_del(kobj);
			break;
		}
	}
	return error;
}

#define __with_default_attrs(add, kobj, ...) \
	({ \
		struct kobject *__added = (kobj); \
		__add_default_attrs(__added, add(__added, __VA_ARGS__)); \
	})
#define kobject_add(kobj, ...) __with_default_attrs(kobject_add, kobj, __VA_ARGS__)
#define kobject_init_and_add(kobj, ...) __with_default_attrs(kobject_init_and_add, kobj, __VA_ARGS__)
#define kset_register(set) \
	({ \
		struct kset *__added = (set); \
		__add_default_attrs(&__added->kobj, kset_register(__added)); \
	})
#endif

#endif
