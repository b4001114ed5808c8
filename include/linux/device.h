/* Devices in the driver model, and the resources that they manage. */
#ifndef _LINUX_DEVICE_H
#define _LINUX_DEVICE_H

#include <linux/dev_printk.h>
#include <linux/device/class.h>
#include <linux/device/driver.h>
#include <linux/ioport.h>

struct device;
struct device_node;

struct device_type {
	const char *name;
	const struct attribute_group **groups;
	int (*uevent)(__const_6_3 struct device *dev, struct kobj_uevent_env *env);
	char *(*devnode)(__const_6_3 struct device *dev, umode_t *mode, kuid_t *uid, kgid_t *gid);
	void (*release)(struct device *dev);
	const struct dev_pm_ops *pm;
};

struct device_attribute {
	struct attribute attr;
	ssize_t (*show)(struct device *dev, struct device_attribute *attr, char *buf);
	ssize_t (*store)(struct device *dev, struct device_attribute *attr, const char *buf,
			 size_t count);
};

struct dev_ext_attribute {
	struct device_attribute attr;
	void *var;
};

struct device {
	struct kobject kobj;
	struct device *parent;
	const char *init_name;
	const struct device_type *type;
	const struct bus_type *bus;
	struct device_driver *driver;
	void *platform_data;
	void *driver_data;
	u64 *dma_mask;
	u64 coherent_dma_mask;
	struct device_node *of_node;
	dev_t devt;
	u32 id;
	const struct class *class;
	const struct attribute_group **groups;
	void (*release)(struct device *dev);
};

__must_check void *devres_open_group(struct device *dev, void *id, gfp_t gfp);
void devres_remove_group(struct device *dev, void *id);
int devres_release_group(struct device *dev, void *id);
void *devm_kmalloc(struct device *dev, size_t size, gfp_t gfp);
void *devm_kzalloc(struct device *dev, size_t size, gfp_t gfp);
void *devm_kmalloc_array(struct device *dev, size_t n, size_t size, gfp_t flags);
void *devm_kcalloc(struct device *dev, size_t n, size_t size, gfp_t flags);
void devm_kfree(struct device *dev, const void *p);
void *devm_kmemdup(struct device *dev, const void *src, size_t len, gfp_t gfp);
char *devm_kstrdup(struct device *dev, const char *s, gfp_t gfp);
__printf(3, 4) char *devm_kasprintf(struct device *dev, gfp_t gfp, const char *fmt, ...);
void __iomem *devm_ioremap_resource(struct device *dev, const struct resource *res);
void devm_remove_action(struct device *dev, void (*action)(void *), void *data);
void devm_release_action(struct device *dev, void (*action)(void *), void *data);
int device_create_file(struct device *device, const struct device_attribute *entry);
void device_remove_file(struct device *dev, const struct device_attribute *attr);
const char *dev_name(const struct device *dev);
__printf(2, 3) int dev_set_name(struct device *dev, const char *name, ...);
void *dev_get_drvdata(const struct device *dev);
void dev_set_drvdata(struct device *dev, void *data);
int device_is_registered(struct device *dev);
__must_check int device_register(struct device *dev);
void device_unregister(struct device *dev);
void device_initialize(struct device *dev);
__must_check int device_add(struct device *dev);
void device_del(struct device *dev);
int device_for_each_child(struct device *dev, void *data,
			  int (*fn)(struct device *dev, void *data));
int device_rename(struct device *dev, const char *new_name);
void root_device_unregister(struct device *root);
void *dev_get_platdata(const struct device *dev);
void device_release_driver(struct device *dev);
__printf(5, 6) struct device *device_create(const struct class *cls, struct device *parent,
					    dev_t devt, void *drvdata, const char *fmt, ...);
__printf(6, 7) struct device *device_create_with_groups(const struct class *cls,
							struct device *parent, dev_t devt,
							void *drvdata,
							const struct attribute_group **groups,
							const char *fmt, ...);
void device_destroy(const struct class *cls, dev_t devt);
__must_check int device_add_groups(struct device *dev, const struct attribute_group **groups);
void device_remove_groups(struct device *dev, const struct attribute_group **groups);
__must_check int device_add_group(struct device *dev, const struct attribute_group *grp);
void device_remove_group(struct device *dev, const struct attribute_group *grp);
__must_check int devm_device_add_group(struct device *dev, const struct attribute_group *grp);
struct device *get_device(struct device *dev);
void put_device(struct device *dev);
const char *dev_driver_string(const struct device *dev);

struct device *root_device_register(const char *name);
int devm_add_action(struct device *dev, void (*action)(void *), void *data);
int devm_add_action_or_reset(struct device *dev, void (*action)(void *), void *data);

#define kobj_to_dev(object) container_of_const(object, struct device, kobj)

#define DEVICE_ATTR(name, mode, show, store) \
	struct device_attribute dev_attr_##name = __ATTR(name, mode, show, store)
#define DEVICE_ATTR_RO(name) struct device_attribute dev_attr_##name = __ATTR_RO(name)
#define DEVICE_ATTR_WO(name) struct device_attribute dev_attr_##name = __ATTR_WO(name)
#define DEVICE_ATTR_RW(name) struct device_attribute dev_attr_##name = __ATTR_RW(name)
#define DEVICE_ATTR_ADMIN_RO(name) DEVICE_ATTR(name, 0400, name##_show, NULL)
#define DEVICE_ATTR_ADMIN_RW(name) DEVICE_ATTR(name, 0600, name##_show, name##_store)

ssize_t device_show_int(struct device *dev, struct device_attribute *attr, char *buf);
ssize_t device_store_int(struct device *dev, struct device_attribute *attr, const char *buf,
			 size_t count);
ssize_t device_show_ulong(struct device *dev, struct device_attribute *attr, char *buf);
ssize_t device_store_ulong(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count);
ssize_t device_show_bool(struct device *dev, struct device_attribute *attr, char *buf);
ssize_t device_store_bool(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count);

#define __device_value_attr(name, mode, kind, variable) \
	{ .attr = __ATTR(name, mode, device_show_##kind, device_store_##kind), .var = &(variable) }
#define DEVICE_INT_ATTR(name, mode, variable) \
	struct dev_ext_attribute dev_attr_##name = __device_value_attr(name, mode, int, variable)
#define DEVICE_ULONG_ATTR(name, mode, variable) \
	struct dev_ext_attribute dev_attr_##name = __device_value_attr(name, mode, ulong, variable)
#define DEVICE_BOOL_ATTR(name, mode, variable) \
	struct dev_ext_attribute dev_attr_##name = __device_value_attr(name, mode, bool, variable)

#define MODULE_ALIAS_CHARDEV(major, minor) \
	MODULE_ALIAS("char-major-" __stringify(major) "-" __stringify(minor))
#define MODULE_ALIAS_CHARDEV_MAJOR(major) MODULE_ALIAS_CHARDEV(major, *)

#endif
