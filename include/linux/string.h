/* Strings and runs of bytes. */
#ifndef _LINUX_STRING_H
#define _LINUX_STRING_H

#include <linux/args.h>
#include <linux/array_size.h>
#include <linux/err.h>
#include <linux/jump_label.h>
#include <linux/overflow.h>
#include <linux/stdarg.h>

void *memcpy(void *to, const void *from, size_t len);
void *memset(void *s, int c, size_t n);
void *memset16(uint16_t *s, uint16_t v, size_t n);
void *memset32(uint32_t *s, uint32_t v, size_t n);
void *memset64(uint64_t *s, uint64_t v, size_t n);
void *memmove(void *dest, const void *src, size_t count);
int memcmp(const void *cs, const void *ct, size_t count);
size_t strlen(const char *s);
char *strcpy(char *dest, const char *src);
char *strcat(char *dest, const char *src);
int strcmp(const char *cs, const char *ct);
char *strndup_user(const char __user *, long);
void *memdup_user(const void __user *, size_t);
void *memdup_user_nul(const void __user *, size_t);
char *strncpy(char *, const char *, size_t);
char *strncat(char *, const char *, size_t);
size_t strlcat(char *, const char *, size_t);
int strncmp(const char *, const char *, size_t);
int strcasecmp(const char *s1, const char *s2);
int strncasecmp(const char *s1, const char *s2, size_t n);
char *strchr(const char *, int);
char *strchrnul(const char *, int);
char *strnchr(const char *, size_t, int);
char *strrchr(const char *, int);
__must_check char *skip_spaces(const char *);
char *strim(char *);
__must_check char *strstrip(char *str);
char *strstr(const char *, const char *);
char *strnstr(const char *, const char *, size_t);
size_t strnlen(const char *, size_t);
char *strpbrk(const char *, const char *);
char *strsep(char **, const char *);
size_t strspn(const char *, const char *);
size_t strcspn(const char *, const char *);
void *memscan(void *, int, size_t);
void *memchr(const void *, int, size_t);
void *memchr_inv(const void *s, int c, size_t n);
char *strreplace(char *str, char old, char new);
char *kstrdup(const char *s, gfp_t gfp);
char *kstrndup(const char *s, size_t len, gfp_t gfp);
void *kmemdup(const void *src, size_t len, gfp_t gfp);
char *kmemdup_nul(const char *s, size_t len, gfp_t gfp);
unsigned long long memparse(const char *ptr, char **retptr);
bool sysfs_streq(const char *s1, const char *s2);
int match_string(const char *const *array, size_t n, const char *string);
int __sysfs_match_string(const char *const *array, size_t n, const char *s);
ssize_t memory_read_from_buffer(void *to, size_t count, loff_t *ppos, const void *from,
				size_t available);
bool strstarts(const char *str, const char *prefix);
void memzero_explicit(void *s, size_t count);
const char *kbasename(const char *path);
void memcpy_and_pad(void *dest, size_t dest_len, const void *src, size_t count, int pad);
size_t str_has_prefix(const char *str, const char *prefix);

ssize_t strscpy(char *dst, const char *src, size_t size);
ssize_t strscpy_pad(char *dst, const char *src, size_t size);

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
static inline size_t strlcpy(char *dst, const char *src, size_t size)
{
	if (size)
		strscpy(dst, src, size);
	return strlen(src);
}
#endif

/* The size may be left out if `dst` is an array. */
#define __size_or_default(unused, size, ...) size
#define __size_of_target(dst, ...) __size_or_default(~, ##__VA_ARGS__, ARRAY_SIZE(dst))
#define strscpy(dst, src, ...) strscpy(dst, src, __size_of_target(dst, ##__VA_ARGS__))
#define strscpy_pad(dst, src, ...) strscpy_pad(dst, src, __size_of_target(dst, ##__VA_ARGS__))

#define sysfs_match_string(array, s) __sysfs_match_string(array, ARRAY_SIZE(array), s)
#define mem_is_zero(s, n) (!memchr_inv(s, 0, n))
#define unsafe_memcpy(to, from, size, justification) \
	memcpy(__kmod_whole((void *)(to)), __kmod_whole((const void *)(from)), size)
#define kmemdup_array(from, count, size, gfp) kmemdup(from, size_mul(count, size), gfp)

/* A copy is made of a constant too, which only costs its memory. */
#define kstrdup_const(s, gfp) ((const char *)kstrdup(s, gfp))
#define kfree_const(p) __kmod_call(void, "kfree", (const void *)(p))

static inline char *strnchrnul(const char *s, size_t count, int c)
{
	return strnchr(s, count, c) ?: (char *)s + strnlen(s, count);
}

/* Sets the rest of the struct that `p` points to: from a member on, or after it. */
#define __memset_tail(p, value, start) \
	((void)memset((u8 *)(p) + (start), value, sizeof(*(p)) - (start)))
#define memset_startat(p, value, member) __memset_tail(p, value, offsetof(__typeof__(*(p)), member))
#define memset_after(p, value, member) __memset_tail(p, value, offsetofend(__typeof__(*(p)), member))

/* Between strings and arrays of characters that need no NUL. */
#define strtomem(array, s) ((void)memcpy(array, s, strnlen(s, ARRAY_SIZE(array))))
#define strtomem_pad(array, s, pad) \
	memcpy_and_pad(array, ARRAY_SIZE(array), s, strnlen(s, ARRAY_SIZE(array)), pad)
#define __text_room(to, from) (sizeof(from) < ARRAY_SIZE(to) ? sizeof(from) : ARRAY_SIZE(to) - 1)
#define memtostr(to, from) \
	({ \
		size_t __text_length = strnlen(from, __text_room(to, from)); \
		memcpy_and_pad(to, __text_length + 1, from, __text_length, 0); \
	})
#define memtostr_pad(to, from) \
	memcpy_and_pad(to, ARRAY_SIZE(to), from, strnlen(from, __text_room(to, from)), 0)

int get_option(char **cursor, int *result);
char *get_options(const char *list, int size, int *integers);
bool parse_option_str(const char *list, const char *option);
char *next_arg(char *text, char **name, char **value);

#endif
