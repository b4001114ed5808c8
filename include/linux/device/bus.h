/* Buses, which match devices with drivers. */
#ifndef _LINUX_DEVICE_BUS_H
#define _LINUX_DEVICE_BUS_H

#include <linux/klist.h>
#include <linux/kobject.h>
#include <linux/pm.h>

struct device;
struct device_driver;

struct bus_type {
	const char *name;
	const char *dev_name;
	const struct attribute_group **bus_groups;
	const struct attribute_group **dev_groups;
	const struct attribute_group **drv_groups;
	int (*match)(struct device *dev, __const_6_11 struct device_driver *drv);
	int (*uevent)(__const_6_3 struct device *dev, struct kobj_uevent_env *env);
	int (*probe)(struct device *dev);
	void (*sync_state)(struct device *dev);
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 15, 0)
	int (*remove)(struct device *dev);
#else
	void (*remove)(struct device *dev);
#endif
	void (*shutdown)(struct device *dev);
	const struct cpumask *(*irq_get_affinity)(struct device *dev, unsigned int irq_vec);
	int (*online)(struct device *dev);
	int (*offline)(struct device *dev);
	int (*suspend)(struct device *dev, pm_message_t state);
	int (*resume)(struct device *dev);
	int (*num_vf)(struct device *dev);
	int (*dma_configure)(struct device *dev);
	void (*dma_cleanup)(struct device *dev);
	const struct dev_pm_ops *pm;
};

struct bus_attribute {
	struct attribute attr;
	ssize_t (*show)(__const_6_4 struct bus_type *bus, char *buf);
	ssize_t (*store)(__const_6_4 struct bus_type *bus, const char *buf, size_t count);
};

typedef int (*device_match_t)(struct device *dev, const void *data);

__must_check int bus_register(const struct bus_type *bus);
void bus_unregister(const struct bus_type *bus);
__must_check int bus_create_file(const struct bus_type *bus, struct bus_attribute *attr);
void bus_remove_file(const struct bus_type *bus, struct bus_attribute *attr);
int bus_for_each_dev(const struct bus_type *bus, struct device *start, void *data,
		     int (*fn)(struct device *dev, void *data));
struct device *bus_find_device_by_name(const struct bus_type *bus, struct device *start,
				       const char *name);

#define BUS_ATTR_RO(name) struct bus_attribute bus_attr_##name = __ATTR_RO(name)
#define BUS_ATTR_WO(name) struct bus_attribute bus_attr_##name = __ATTR_WO(name)
#define BUS_ATTR_RW(name) struct bus_attribute bus_attr_##name = __ATTR_RW(name)

#endif
