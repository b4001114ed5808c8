/* Hashes of names. */
#ifndef _LINUX_STRINGHASH_H
#define _LINUX_STRINGHASH_H

#include <linux/hash.h>

unsigned int full_name_hash(const void *salt, const char *name, unsigned int length);

/* A hash and a length in one word. */
#define hashlen_create(hash, length) ((u32)(hash) + ((u64)(length) << 32))
#define hashlen_hash(hashlen) ((u32)(hashlen))
#define hashlen_len(hashlen) ((u32)((u64)(hashlen) >> 32))

static inline u64 hashlen_string(const void *salt, const char *name)
{
	unsigned int length = __builtin_strlen(name);

	return hashlen_create(full_name_hash(salt, name, length), length);
}

#endif
