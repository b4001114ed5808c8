/* Converting to and from a byte order. */
#ifndef _LINUX_BYTEORDER_GENERIC_H
#define _LINUX_BYTEORDER_GENERIC_H

#include <linux/types.h>

__u64 le64_to_cpup(const __le64 *p);
__u32 le32_to_cpup(const __le32 *p);
__u16 le16_to_cpup(const __le16 *p);
__u64 be64_to_cpup(const __be64 *p);
__u32 be32_to_cpup(const __be32 *p);
__u16 be16_to_cpup(const __be16 *p);

#endif
