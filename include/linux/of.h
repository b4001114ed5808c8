/* The device tree, which this machine has not. */
#ifndef _LINUX_OF_H
#define _LINUX_OF_H

#include <linux/kobject.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>

struct device;

struct device_node {
	const char *name;
	const char *full_name;
	struct device_node *parent;
};

/* There are no nodes, so these answer as on any kernel that is built without CONFIG_OF. */

static inline struct device_node *of_find_node_by_path(const char *path)
{
	return NULL;
}

static inline struct device_node *of_find_node_by_name(struct device_node *from, const char *name)
{
	return NULL;
}

static inline struct device_node *of_node_get(struct device_node *node)
{
	return node;
}

static inline void of_node_put(struct device_node *node)
{
}

static inline const void *of_device_get_match_data(const struct device *dev)
{
	return NULL;
}

static inline int of_device_is_compatible(const struct device_node *node, const char *name)
{
	return 0;
}

static inline const void *of_get_property(const struct device_node *node, const char *name, int *length)
{
	return NULL;
}

static inline bool of_property_present(const struct device_node *node, const char *name)
{
	return false;
}

static inline bool of_property_read_bool(const struct device_node *node, const char *name)
{
	return false;
}

static inline int of_property_read_u32(const struct device_node *node, const char *name,
				       u32 *value)
{
	return -ENOSYS;
}

static inline int of_property_read_u64(const struct device_node *node, const char *name,
				       u64 *value)
{
	return -ENOSYS;
}

static inline int of_property_read_u32_array(const struct device_node *node, const char *name,
				       u32 *values, size_t count)
{
	return -ENOSYS;
}

static inline int of_property_read_string(const struct device_node *node, const char *name,
				       const char **value)
{
	return -ENOSYS;
}

#define of_match_ptr(table) NULL

#endif
