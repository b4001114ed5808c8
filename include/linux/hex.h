/* Hexadecimal digits. */
#ifndef _LINUX_HEX_H
#define _LINUX_HEX_H

#include <linux/types.h>

int hex_to_bin(unsigned char ch);
__must_check int hex2bin(u8 *dst, const char *src, size_t count);
char *bin2hex(char *dst, const void *src, size_t count);

#define hex_asc "0123456789abcdef"
#define hex_asc_upper "0123456789ABCDEF"
#define hex_asc_lo(x) hex_asc[(x) & 15]
#define hex_asc_hi(x) hex_asc_lo((x) >> 4)
#define hex_asc_upper_lo(x) hex_asc_upper[(x) & 15]
#define hex_asc_upper_hi(x) hex_asc_upper_lo((x) >> 4)

static inline char *hex_byte_pack(char *buf, u8 byte)
{
	return bin2hex(buf, &byte, 1);
}

static inline char *hex_byte_pack_upper(char *buf, u8 byte)
{
	buf[0] = hex_asc_upper_hi(byte);
	buf[1] = hex_asc_upper_lo(byte);
	return buf + 2;
}

#endif
