/* The 32-bit cyclic redundancy check. */
#ifndef _LINUX_CRC32_H
#define _LINUX_CRC32_H

#include <linux/bitrev.h>

u32 crc32_le(u32 crc, unsigned char const *p, size_t len);

#define crc32(seed, data, length) crc32_le(seed, (const unsigned char *)(data), length)

#endif
