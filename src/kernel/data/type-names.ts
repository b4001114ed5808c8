// Other names that C code has for the integer types.
import { long, s8, s16, s32, s64, u8, u16, u32, u64, ulong } from "./scalar.ts";

/** `u8`, as headers shared with user space spell it. */
export const __u8 = u8;
/** `s8`, as headers shared with user space spell it. */
export const __s8 = s8;
/** `u16`, as headers shared with user space spell it. */
export const __u16 = u16;
/** `s16`, as headers shared with user space spell it. */
export const __s16 = s16;
/** `u32`, as headers shared with user space spell it. */
export const __u32 = u32;
/** `s32`, as headers shared with user space spell it. */
export const __s32 = s32;
/** `u64`, as headers shared with user space spell it. */
export const __u64 = u64;
/** `s64`, as headers shared with user space spell it. */
export const __s64 = s64;
/** A little-endian `u16`. Convert what you read with `le16_to_cpu`. */
export const __le16 = u16;
/** A little-endian `u32`. Convert what you read with `le32_to_cpu`. */
export const __le32 = u32;
/** A little-endian `u64`. Convert what you read with `le64_to_cpu`. */
export const __le64 = u64;
/** A big-endian `u16`. Convert what you read with `be16_to_cpu`. */
export const __be16 = u16;
/** A big-endian `u32`. Convert what you read with `be32_to_cpu`. */
export const __be32 = u32;
/** A big-endian `u64`. Convert what you read with `be64_to_cpu`. */
export const __be64 = u64;
/** `u8`, as standard C spells it. */
export const uint8_t = u8;
/** `s8`, as standard C spells it. */
export const int8_t = s8;
/** `u16`, as standard C spells it. */
export const uint16_t = u16;
/** `s16`, as standard C spells it. */
export const int16_t = s16;
/** `u32`, as standard C spells it. */
export const uint32_t = u32;
/** `s32`, as standard C spells it. */
export const int32_t = s32;
/** `u64`, as standard C spells it. */
export const uint64_t = u64;
/** `s64`, as standard C spells it. */
export const int64_t = s64;
/** C's `unsigned char`. */
export const uchar = u8;
/** An address as a number: see `ptr_to_ulong`. */
export const uintptr_t = ulong;
/** The distance between two pointers. */
export const ptrdiff_t = long;
/** A position in a file. */
export const off_t = long;
/** A physical address. */
export const phys_addr_t = ulong;
/** The address or the size of a device's registers. */
export const resource_size_t = ulong;
/** A position in a file, in pages. */
export const pgoff_t = ulong;
/** A 32-bit program's `int`. */
export const compat_int_t = s32;
/** A 32-bit program's `unsigned int`. */
export const compat_uint_t = u32;
/** A 32-bit program's `long`. */
export const compat_long_t = s32;
/** A 32-bit program's `unsigned long`. */
export const compat_ulong_t = u32;
/** A 32-bit program's `size_t`. */
export const compat_size_t = u32;
/** A 32-bit program's `ssize_t`. */
export const compat_ssize_t = s32;
/** A 32-bit program's pointer: see `compat_ptr`. */
export const compat_uptr_t = u32;
/** The FMODE_ bits of a file. */
export const fmode_t = u32;
/** A set of EPOLL bits. */
export const __poll_t = u32;
/** A user's number. */
export const uid_t = u32;
/** A group's number. */
export const gid_t = u32;
