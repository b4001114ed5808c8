/* Integers at any address, in either byte order. */
#ifndef _LINUX_UNALIGNED_H
#define _LINUX_UNALIGNED_H

#include <asm/byteorder.h>

u16 get_unaligned_le16(const void *p);
u32 get_unaligned_le32(const void *p);
u64 get_unaligned_le64(const void *p);
void put_unaligned_le16(u16 val, void *p);
void put_unaligned_le32(u32 val, void *p);
void put_unaligned_le64(u64 val, void *p);
u16 get_unaligned_be16(const void *p);
u32 get_unaligned_be32(const void *p);
u64 get_unaligned_be64(const void *p);
void put_unaligned_be16(u16 val, void *p);
void put_unaligned_be32(u32 val, void *p);
void put_unaligned_be64(u64 val, void *p);

/* This machine loads and stores at any address. */
#define get_unaligned(p) (*(p))
#define put_unaligned(value, p) ((void)(*(p) = (value)))

static inline u32 get_unaligned_le24(const void *p)
{
	return get_unaligned_le16(p) | ((const u8 *)p)[2] << 16;
}

static inline u32 get_unaligned_be24(const void *p)
{
	return get_unaligned_be16(p) << 8 | ((const u8 *)p)[2];
}

static inline u64 get_unaligned_be48(const void *p)
{
	return (u64)get_unaligned_be16(p) << 32 | get_unaligned_be32(p + 2);
}

static inline void put_unaligned_le24(const u32 val, void *p)
{
	put_unaligned_le16(val, p);
	((u8 *)p)[2] = val >> 16;
}

static inline void put_unaligned_be24(const u32 val, void *p)
{
	put_unaligned_be16(val >> 8, p);
	((u8 *)p)[2] = val;
}

static inline void put_unaligned_be48(const u64 val, void *p)
{
	put_unaligned_be16(val >> 32, p);
	put_unaligned_be32(val, p + 2);
}

#endif
