/* Classes, which group devices by what they do. */
#ifndef _LINUX_DEVICE_CLASS_H
#define _LINUX_DEVICE_CLASS_H

#include <linux/device/bus.h>

struct device;
struct kobj_ns_type_operations;
struct module;

struct class {
	const char *name;
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
	struct module *owner;
#endif
	const struct attribute_group **class_groups;
	const struct attribute_group **dev_groups;
	int (*dev_uevent)(__const_6_2 struct device *dev, struct kobj_uevent_env *env);
	char *(*devnode)(__const_6_2 struct device *dev, umode_t *mode);
	void (*class_release)(__const_6_4 struct class *class);
	void (*dev_release)(struct device *dev);
	int (*shutdown_pre)(struct device *dev);
	const struct kobj_ns_type_operations *ns_type;
	const void *(*namespace)(__const_6_2 struct device *dev);
	void (*get_ownership)(__const_6_2 struct device *dev, kuid_t *uid, kgid_t *gid);
	const struct dev_pm_ops *pm;
};

struct class_attribute {
	struct attribute attr;
	ssize_t (*show)(__const_6_4 struct class *class, __const_6_4 struct class_attribute *attr,
			char *buf);
	ssize_t (*store)(__const_6_4 struct class *class, __const_6_4 struct class_attribute *attr,
			 const char *buf, size_t count);
};

__must_check int class_register(const struct class *class);
void class_unregister(const struct class *class);
int class_for_each_device(const struct class *class, const struct device *start, void *data,
			  int (*fn)(struct device *dev, void *data));
struct device *class_find_device(const struct class *class, const struct device *start,
				 const void *data, device_match_t match);
struct device *class_find_device_by_name(const struct class *class, const char *name);
struct device *class_find_device_by_devt(const struct class *class, dev_t devt);
__must_check int class_create_file(const struct class *class, const struct class_attribute *attr);
void class_remove_file(const struct class *class, const struct class_attribute *attr);
__must_check struct class *class_create(const char *name);
void class_destroy(const struct class *cls);

#define CLASS_ATTR_RO(name) struct class_attribute class_attr_##name = __ATTR_RO(name)
#define CLASS_ATTR_WO(name) struct class_attribute class_attr_##name = __ATTR_WO(name)
#define CLASS_ATTR_RW(name) struct class_attribute class_attr_##name = __ATTR_RW(name)

struct class_attribute_string {
	struct class_attribute attr;
	char *str;
};

ssize_t show_class_attr_string(__const_6_4 struct class *class,
			       __const_6_4 struct class_attribute *attr, char *buf);

#define CLASS_ATTR_STRING(name, mode, text) \
	struct class_attribute_string class_attr_##name = { \
		.attr = __ATTR(name, mode, show_class_attr_string, NULL), \
		.str = text, \
	}

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define class_create(owner, name) ((void)(owner), class_create(name))
#endif

#endif
