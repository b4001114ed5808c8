/* Universally unique identifiers. */
#ifndef _LINUX_UUID_H
#define _LINUX_UUID_H

#include <linux/string.h>

#define UUID_SIZE	16
#define UUID_STRING_LEN	36

typedef struct {
	__u8 b[UUID_SIZE];
} uuid_t;

typedef struct {
	__u8 b[UUID_SIZE];
} guid_t;

__must_check bool uuid_is_valid(const char *text);
int uuid_parse(const char *text, uuid_t *uuid);
int guid_parse(const char *text, guid_t *guid);

#define __bytes_be16(n) (u8)((n) >> 8), (u8)(n)
#define __bytes_le16(n) (u8)(n), (u8)((n) >> 8)
#define UUID_INIT(first, second, third, ...) \
	((uuid_t){ { __bytes_be16((first) >> 16), __bytes_be16(first), __bytes_be16(second), \
		     __bytes_be16(third), __VA_ARGS__ } })
#define GUID_INIT(first, second, third, ...) \
	((guid_t){ { __bytes_le16(first), __bytes_le16((first) >> 16), __bytes_le16(second), \
		     __bytes_le16(third), __VA_ARGS__ } })

/* A random one: version 4, whose number is in the byte at `version`, and variant 1. */
static inline void __random_uuid(__u8 *bytes, int version)
{
	__kmod_call(void, "get_random_bytes", bytes, UUID_SIZE);
	bytes[version] = 0x40 + bytes[version] % 0x10;
	bytes[8] = 0x80 + bytes[8] % 0x40;
}

#define uuid_equal(one, other) (!memcmp((one)->b, (other)->b, UUID_SIZE))
#define uuid_is_null(id) (!memchr_inv((id)->b, 0, UUID_SIZE))
#define uuid_copy(to, from) ((void)(*(to) = *(from)))
#define uuid_gen(id) __random_uuid((id)->b, 6)
#define generate_random_uuid(bytes) __random_uuid(bytes, 6)
#define import_uuid(id, bytes) ((void)memcpy((id)->b, bytes, UUID_SIZE))
#define export_uuid(bytes, id) ((void)memcpy(bytes, (id)->b, UUID_SIZE))

#define guid_equal(one, other) (!memcmp((one)->b, (other)->b, UUID_SIZE))
#define guid_is_null(id) (!memchr_inv((id)->b, 0, UUID_SIZE))
#define guid_copy(to, from) ((void)(*(to) = *(from)))
#define guid_gen(id) __random_uuid((id)->b, 7)
#define generate_random_guid(bytes) __random_uuid(bytes, 7)
#define import_guid(id, bytes) ((void)memcpy((id)->b, bytes, UUID_SIZE))
#define export_guid(bytes, id) ((void)memcpy(bytes, (id)->b, UUID_SIZE))

#endif
