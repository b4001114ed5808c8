/* Devices that no bus can discover, and their drivers. */
#ifndef _LINUX_PLATFORM_DEVICE_H
#define _LINUX_PLATFORM_DEVICE_H

#include <linux/device.h>

#define PLATFORM_DEVID_NONE	(-1)
#define PLATFORM_DEVID_AUTO	(-2)

struct fwnode_handle;
struct platform_device_id;
struct property_entry;

struct platform_device {
	const char *name;
	int id;
	bool id_auto;
	struct device dev;
	u64 platform_dma_mask;
	u32 num_resources;
	struct resource *resource;
	const struct platform_device_id *id_entry;
};

struct platform_device_info {
	struct device *parent;
	struct fwnode_handle *fwnode;
	bool of_node_reused;
	const char *name;
	int id;
	const struct resource *res;
	unsigned int num_res;
	const void *data;
	size_t size_data;
	u64 dma_mask;
	const struct property_entry *properties;
};

struct platform_driver {
	int (*probe)(struct platform_device *);
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
	int (*remove)(struct platform_device *);
#else
	void (*remove)(struct platform_device *);
#endif
	void (*remove_new)(struct platform_device *);
	void (*shutdown)(struct platform_device *);
	int (*suspend)(struct platform_device *, pm_message_t state);
	int (*resume)(struct platform_device *);
	struct device_driver driver;
	const struct platform_device_id *id_table;
	bool prevent_deferred_probe;
	bool driver_managed_dma;
};

extern const struct bus_type platform_bus_type;

int platform_device_register(struct platform_device *);
void platform_device_unregister(struct platform_device *);
struct resource *platform_get_resource(struct platform_device *, unsigned int, unsigned int);
void __iomem *devm_platform_ioremap_resource(struct platform_device *pdev, unsigned int index);
void __iomem *devm_platform_ioremap_resource_byname(struct platform_device *pdev, const char *name);
int platform_get_irq(struct platform_device *, unsigned int);
int platform_get_irq_optional(struct platform_device *, unsigned int);
int platform_irq_count(struct platform_device *);
struct resource *platform_get_resource_byname(struct platform_device *, unsigned int, const char *);
int platform_get_irq_byname(struct platform_device *, const char *);
int platform_get_irq_byname_optional(struct platform_device *dev, const char *name);
struct platform_device *platform_device_register_full(const struct platform_device_info *pdevinfo);
struct platform_device *platform_device_register_resndata(struct device *parent, const char *name,
		int id, const struct resource *res, unsigned int num, const void *data,
		size_t size);
struct platform_device *platform_device_register_simple(const char *name, int id,
							const struct resource *res,
							unsigned int num);
struct platform_device *platform_device_register_data(struct device *parent, const char *name,
						      int id, const void *data, size_t size);
struct platform_device *platform_device_alloc(const char *name, int id);
int platform_device_add_resources(struct platform_device *pdev, const struct resource *res,
				  unsigned int num);
int platform_device_add_data(struct platform_device *pdev, const void *data, size_t size);
int platform_device_add(struct platform_device *pdev);
void platform_device_del(struct platform_device *pdev);
void platform_device_put(struct platform_device *pdev);
void platform_driver_unregister(struct platform_driver *);
void *platform_get_drvdata(const struct platform_device *pdev);
void platform_set_drvdata(struct platform_device *pdev, void *data);

int platform_driver_register(struct platform_driver *driver);
int platform_driver_probe(struct platform_driver *driver, int (*probe)(struct platform_device *));

#define platform_get_device_id(pdev) ((pdev)->id_entry)
#define to_platform_device(pointer) container_of(pointer, struct platform_device, dev)
#define to_platform_driver(pointer) container_of(pointer, struct platform_driver, driver)
#define dev_is_platform(dev) ((dev)->bus == &platform_bus_type)

#define module_platform_driver(driver) \
	module_driver(driver, platform_driver_register, platform_driver_unregister)

#define __platform_driver_unprobe(driver, probe) platform_driver_unregister(driver)
#define module_platform_driver_probe(driver, probe) \
	module_driver(driver, platform_driver_probe, __platform_driver_unprobe, probe)

#endif
