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

/* The machine is little-endian. Of a constant, each of these is a constant. */
#define cpu_to_le16(x) ((__le16)(x))
#define le16_to_cpu(x) ((__u16)(x))
#define cpu_to_be16(x) swab16(x)
#define be16_to_cpu(x) swab16(x)
#define cpu_to_le32(x) ((__le32)(x))
#define le32_to_cpu(x) ((__u32)(x))
#define cpu_to_be32(x) swab32(x)
#define be32_to_cpu(x) swab32(x)
#define cpu_to_le64(x) ((__le64)(x))
#define le64_to_cpu(x) ((__u64)(x))
#define cpu_to_be64(x) swab64(x)
#define be64_to_cpu(x) swab64(x)
#define htons(x) swab16(x)
#define ntohs(x) swab16(x)
#define htonl(x) swab32(x)
#define ntohl(x) swab32(x)

#define cpu_to_le16p(p) le16_to_cpup(p)
#define cpu_to_be16p(p) be16_to_cpup(p)
#define cpu_to_le32p(p) le32_to_cpup(p)
#define cpu_to_be32p(p) be32_to_cpup(p)
#define cpu_to_le64p(p) le64_to_cpup(p)
#define cpu_to_be64p(p) be64_to_cpup(p)

/* These convert in place. */
#define cpu_to_le16s(p) ((void)(p))
#define le16_to_cpus(p) ((void)(p))
#define cpu_to_be16s(p) swab16s(p)
#define be16_to_cpus(p) swab16s(p)
#define cpu_to_le32s(p) ((void)(p))
#define le32_to_cpus(p) ((void)(p))
#define cpu_to_be32s(p) swab32s(p)
#define be32_to_cpus(p) swab32s(p)
#define cpu_to_le64s(p) ((void)(p))
#define le64_to_cpus(p) ((void)(p))
#define cpu_to_be64s(p) swab64s(p)
#define be64_to_cpus(p) swab64s(p)

#define __add_in_order(order, p, value) \
	({ \
		__##order *__sum = (p); \
		(void)(*__sum = cpu_to_##order(order##_to_cpu(*__sum) + (value))); \
	})
#define le16_add_cpu(p, value) __add_in_order(le16, p, value)
#define be16_add_cpu(p, value) __add_in_order(be16, p, value)
#define le32_add_cpu(p, value) __add_in_order(le32, p, value)
#define be32_add_cpu(p, value) __add_in_order(be32, p, value)
#define le64_add_cpu(p, value) __add_in_order(le64, p, value)
#define be64_add_cpu(p, value) __add_in_order(be64, p, value)

#endif
