/* Attributes: the files under /sys. */
#ifndef _LINUX_SYSFS_H
#define _LINUX_SYSFS_H

#include <linux/idr.h>
#include <linux/stat.h>

#define SYSFS_GROUP_INVISIBLE	020000

struct bin_attribute;
struct file;
struct kobject;

struct attribute {
	const char *name;
	umode_t mode;
};

struct attribute_group {
	const char *name;
	umode_t (*is_visible)(struct kobject *, struct attribute *, int);
	umode_t (*is_bin_visible)(struct kobject *, struct bin_attribute *, int);
	struct attribute **attrs;
	struct bin_attribute **bin_attrs;
};

struct bin_attribute {
	struct attribute attr;
	size_t size;
	void *private;
	ssize_t (*read)(struct file *, struct kobject *, struct bin_attribute *, char *, loff_t,
			size_t);
	ssize_t (*write)(struct file *, struct kobject *, struct bin_attribute *, char *, loff_t,
			 size_t);
	int (*mmap)(struct file *, struct kobject *, struct bin_attribute *attr,
		    struct vm_area_struct *vma);
};

struct sysfs_ops {
	ssize_t (*show)(struct kobject *, struct attribute *, char *);
	ssize_t (*store)(struct kobject *, struct attribute *, const char *, size_t);
};

__must_check int sysfs_create_files(struct kobject *kobj, const struct attribute *const *attr);
__must_check int sysfs_chmod_file(struct kobject *kobj, const struct attribute *attr, umode_t mode);
bool sysfs_remove_file_self(struct kobject *kobj, const struct attribute *attr);
void sysfs_remove_files(struct kobject *kobj, const struct attribute *const *attr);
__must_check int sysfs_create_bin_file(struct kobject *kobj, const struct bin_attribute *attr);
void sysfs_remove_bin_file(struct kobject *kobj, const struct bin_attribute *attr);
__must_check int sysfs_create_link(struct kobject *kobj, struct kobject *target, const char *name);
void sysfs_remove_link(struct kobject *kobj, const char *name);
__must_check int sysfs_create_group(struct kobject *kobj, const struct attribute_group *grp);
__must_check int sysfs_create_groups(struct kobject *kobj, const struct attribute_group **groups);
__must_check int sysfs_update_groups(struct kobject *kobj, const struct attribute_group **groups);
int sysfs_update_group(struct kobject *kobj, const struct attribute_group *grp);
void sysfs_remove_group(struct kobject *kobj, const struct attribute_group *grp);
void sysfs_remove_groups(struct kobject *kobj, const struct attribute_group **groups);
int sysfs_add_file_to_group(struct kobject *kobj, const struct attribute *attr, const char *group);
void sysfs_remove_file_from_group(struct kobject *kobj, const struct attribute *attr,
				  const char *group);
int sysfs_merge_group(struct kobject *kobj, const struct attribute_group *grp);
void sysfs_unmerge_group(struct kobject *kobj, const struct attribute_group *grp);
void sysfs_notify(struct kobject *kobj, const char *dir, const char *attr);
__printf(2, 3) int sysfs_emit(char *buf, const char *fmt, ...);
__printf(3, 4) int sysfs_emit_at(char *buf, int at, const char *fmt, ...);
__must_check int sysfs_create_file(struct kobject *kobj, const struct attribute *attr);
void sysfs_remove_file(struct kobject *kobj, const struct attribute *attr);

#define __ATTR(_name, _mode, _show, _store) \
	{ \
		.attr.name = __stringify(_name), \
		.attr.mode = VERIFY_OCTAL_PERMISSIONS(_mode), \
		.show = _show, \
		.store = _store, \
	}
#define __ATTR_RO_MODE(_name, _mode) __ATTR(_name, _mode, _name##_show, NULL)
#define __ATTR_RW_MODE(_name, _mode) __ATTR(_name, _mode, _name##_show, _name##_store)
#define __ATTR_RO(_name) __ATTR(_name, 0444, _name##_show, NULL)
#define __ATTR_WO(_name) __ATTR(_name, 0200, NULL, _name##_store)
#define __ATTR_RW(_name) __ATTR(_name, 0644, _name##_show, _name##_store)
#define __ATTR_NULL { .attr.name = NULL }

#define __ATTR_IGNORE_LOCKDEP __ATTR

/* Attributes have no lock classes here, so there is nothing to set up. */
#define sysfs_attr_init(attr) ((void)0)
#define sysfs_bin_attr_init(attr) ((void)0)

/* From the list `name_attrs`, these make `name_group` and the list `name_groups`. */
#define __ATTRIBUTE_GROUPS(name) \
	static const struct attribute_group *name##_groups[2] = { &name##_group }
#define __attribute_groups_of(prefix, member) \
	static const struct attribute_group prefix##_group = { .member = prefix##_attrs }; \
	static const struct attribute_group *prefix##_groups[2] = { &prefix##_group }
#define ATTRIBUTE_GROUPS(name) __attribute_groups_of(name, attrs)
#define BIN_ATTRIBUTE_GROUPS(name) __attribute_groups_of(name, bin_attrs)

#define __BIN_ATTR(_name, _mode, _read, _write, _size) \
	{ \
		.attr.name = __stringify(_name), \
		.attr.mode = _mode, \
		.size = _size, \
		.read = _read, \
		.write = _write, \
	}
#define __BIN_ATTR_RO(name, size) __BIN_ATTR(name, 0444, name##_read, NULL, size)
#define __BIN_ATTR_WO(name, size) __BIN_ATTR(name, 0200, NULL, name##_write, size)
#define __BIN_ATTR_RW(name, size) __BIN_ATTR(name, 0644, name##_read, name##_write, size)
#define __BIN_ATTR_NULL __ATTR_NULL

#define BIN_ATTR(name, ...) struct bin_attribute bin_attr_##name = __BIN_ATTR(name, __VA_ARGS__)
#define BIN_ATTR_RO(name, size) BIN_ATTR(name, 0444, name##_read, NULL, size)
#define BIN_ATTR_WO(name, size) BIN_ATTR(name, 0200, NULL, name##_write, size)
#define BIN_ATTR_RW(name, size) BIN_ATTR(name, 0644, name##_read, name##_write, size)
#define BIN_ATTR_ADMIN_RO(name, size) BIN_ATTR(name, 0400, name##_read, NULL, size)
#define BIN_ATTR_ADMIN_RW(name, size) BIN_ATTR(name, 0600, name##_read, name##_write, size)

#endif
