/* The named values that a device is given for its driver. */
#ifndef _LINUX_PROPERTY_H
#define _LINUX_PROPERTY_H

#include <linux/array_size.h>
#include <linux/bitops.h>
#include <linux/err.h>
#include <linux/list.h>

struct device;

enum dev_prop_type {
	DEV_PROP_U8 = 0,
	DEV_PROP_U16 = 1,
	DEV_PROP_U32 = 2,
	DEV_PROP_U64 = 3,
	DEV_PROP_STRING = 4,
};

struct property_entry {
	const char *name;
	size_t length;
	bool is_inline;
	enum dev_prop_type type;
	union {
		const void *pointer;
		union {
			u8 u8_data[8];
			u16 u16_data[4];
			u32 u32_data[2];
			u64 u64_data[1];
			const char *str[1];
		} value;
	};
};

struct software_node {
	const char *name;
	const struct software_node *parent;
	const struct property_entry *properties;
};

int device_add_software_node(struct device *dev, const struct software_node *node);
void device_remove_software_node(struct device *dev);
int device_create_managed_software_node(struct device *dev, const struct property_entry *properties,
					const struct software_node *parent);

bool device_property_present(const struct device *dev, const char *name);
bool device_property_read_bool(const struct device *dev, const char *name);
int device_property_read_u8(const struct device *dev, const char *name, u8 *value);
int device_property_read_u8_array(const struct device *dev, const char *name, u8 *values,
				   size_t count);
int device_property_count_u8(const struct device *dev, const char *name);
int device_property_read_u16(const struct device *dev, const char *name, u16 *value);
int device_property_read_u16_array(const struct device *dev, const char *name, u16 *values,
				   size_t count);
int device_property_count_u16(const struct device *dev, const char *name);
int device_property_read_u32(const struct device *dev, const char *name, u32 *value);
int device_property_read_u32_array(const struct device *dev, const char *name, u32 *values,
				   size_t count);
int device_property_count_u32(const struct device *dev, const char *name);
int device_property_read_u64(const struct device *dev, const char *name, u64 *value);
int device_property_read_u64_array(const struct device *dev, const char *name, u64 *values,
				   size_t count);
int device_property_count_u64(const struct device *dev, const char *name);
int device_property_read_string(const struct device *dev, const char *name, const char **value);
int device_property_read_string_array(const struct device *dev, const char *name,
				      const char **values, size_t count);
int device_property_string_array_count(const struct device *dev, const char *name);
int device_property_match_string(const struct device *dev, const char *name, const char *text);

#define __property(label, kind, bytes, ...) \
	(struct property_entry){ .name = label, .type = DEV_PROP_##kind, .length = bytes, __VA_ARGS__ }

#define PROPERTY_ENTRY_BOOL(name) __property(name, U8, 0, .is_inline = true)
#define PROPERTY_ENTRY_U8(name, n) \
	__property(name, U8, 1, .is_inline = true, .value.u8_data = { n })
#define PROPERTY_ENTRY_U16(name, n) \
	__property(name, U16, 2, .is_inline = true, .value.u16_data = { n })
#define PROPERTY_ENTRY_U32(name, n) \
	__property(name, U32, 4, .is_inline = true, .value.u32_data = { n })
#define PROPERTY_ENTRY_U64(name, n) \
	__property(name, U64, 8, .is_inline = true, .value.u64_data = { n })
#define PROPERTY_ENTRY_STRING(name, text) \
	__property(name, STRING, 8, .is_inline = true, .value.str = { text })

#define PROPERTY_ENTRY_U8_ARRAY_LEN(name, values, count) \
	__property(name, U8, (count) * sizeof(u8), .pointer = values)
#define PROPERTY_ENTRY_U16_ARRAY_LEN(name, values, count) \
	__property(name, U16, (count) * sizeof(u16), .pointer = values)
#define PROPERTY_ENTRY_U32_ARRAY_LEN(name, values, count) \
	__property(name, U32, (count) * sizeof(u32), .pointer = values)
#define PROPERTY_ENTRY_U64_ARRAY_LEN(name, values, count) \
	__property(name, U64, (count) * sizeof(u64), .pointer = values)
#define PROPERTY_ENTRY_STRING_ARRAY_LEN(name, values, count) \
	__property(name, STRING, (count) * sizeof(char *), .pointer = values)

#define PROPERTY_ENTRY_U8_ARRAY(name, values) \
	PROPERTY_ENTRY_U8_ARRAY_LEN(name, values, ARRAY_SIZE(values))
#define PROPERTY_ENTRY_U16_ARRAY(name, values) \
	PROPERTY_ENTRY_U16_ARRAY_LEN(name, values, ARRAY_SIZE(values))
#define PROPERTY_ENTRY_U32_ARRAY(name, values) \
	PROPERTY_ENTRY_U32_ARRAY_LEN(name, values, ARRAY_SIZE(values))
#define PROPERTY_ENTRY_U64_ARRAY(name, values) \
	PROPERTY_ENTRY_U64_ARRAY_LEN(name, values, ARRAY_SIZE(values))
#define PROPERTY_ENTRY_STRING_ARRAY(name, values) \
	PROPERTY_ENTRY_STRING_ARRAY_LEN(name, values, ARRAY_SIZE(values))

#endif
