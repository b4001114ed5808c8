/* Escaping and describing text. */
#ifndef _LINUX_STRING_HELPERS_H
#define _LINUX_STRING_HELPERS_H

#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/string.h>
#include <linux/string_choices.h>

#define ESCAPE_SPACE	0x1UL
#define ESCAPE_SPECIAL	0x2UL
#define ESCAPE_NULL	0x4UL
#define ESCAPE_OCTAL	0x8UL
#define ESCAPE_ANY	0xfUL
#define ESCAPE_NP	0x10UL
#define ESCAPE_ANY_NP	0x1fUL
#define ESCAPE_HEX	0x20UL
#define ESCAPE_NA	0x40UL
#define ESCAPE_NAP	0x80UL
#define ESCAPE_APPEND	0x100UL

#define ESCAPE_ALL_MASK		0x1ffUL
#define UNESCAPE_SPACE		0x1UL
#define UNESCAPE_OCTAL		0x2UL
#define UNESCAPE_HEX		0x4UL
#define UNESCAPE_SPECIAL	0x8UL
#define UNESCAPE_ANY		0xfUL
#define UNESCAPE_ALL_MASK	0xfUL

enum string_size_units {
	STRING_UNITS_10 = 0,
	STRING_UNITS_2 = 1,
	STRING_UNITS_MASK = 1,
	STRING_UNITS_NO_SPACE = 0x40000000,
	STRING_UNITS_NO_BYTES = 0x80000000,
};

int string_get_size(u64 count, u64 block_size, enum string_size_units units, char *dst, int room);
int string_escape_mem(const char *src, size_t length, char *dst, size_t room, unsigned int flags,
		      const char *only);
int string_unescape(char *src, char *dst, size_t room, unsigned int flags);

#define string_escape_mem_any_np(src, length, dst, room, only) \
	string_escape_mem(src, length, dst, room, ESCAPE_ANY_NP, only)
#define string_escape_str_any_np(src, dst, room, only) \
	string_escape_str(src, dst, room, ESCAPE_ANY_NP, only)
#define string_unescape_any(src, dst, room) string_unescape(src, dst, room, UNESCAPE_ANY)
#define string_unescape_any_inplace(text) string_unescape_inplace(text, UNESCAPE_ANY)
#define string_is_terminated(s, length) (memchr(s, 0, length) != NULL)

static inline int string_escape_str(const char *src, char *dst, size_t room, unsigned int flags,
				    const char *only)
{
	return string_escape_mem(src, strlen(src), dst, room, flags, only);
}

static inline int string_unescape_inplace(char *text, unsigned int flags)
{
	return string_unescape(text, text, 0, flags);
}

static inline void string_upper(char *dst, const char *src)
{
	for (size_t i = 0; (dst[i] = toupper(src[i])); i++)
		continue;
}

static inline void string_lower(char *dst, const char *src)
{
	for (size_t i = 0; (dst[i] = tolower(src[i])); i++)
		continue;
}

#endif
