/* Fields of a register, given by their masks. */
#ifndef _LINUX_BITFIELD_H
#define _LINUX_BITFIELD_H

#include <linux/build_bug.h>
#include <linux/typecheck.h>
#include <asm/byteorder.h>

#define __bf_shf(mask) __builtin_ctzll(mask)

/* The int 0, or a compile error if the condition is a constant and holds. */
#define __field_refuse(condition, message) \
	__kmod_require(!__builtin_choose_expr(__builtin_constant_p(condition), condition, 0), message)
#define __field_shift(mask) (__field_refuse((mask) == 0, "the field's mask is zero") + __bf_shf(mask))

#define FIELD_MAX(mask) ((__typeof__(mask))((mask) >> __field_shift(mask)))
#define FIELD_FIT(mask, value) (!((__typeof__(mask))(value) << __field_shift(mask) & ~(mask)))
#define FIELD_GET(mask, reg) ((__typeof__(mask))(((reg) & (mask)) >> __field_shift(mask)))
#define FIELD_PREP(mask, value) \
	(((__typeof__(mask))(value) << __field_shift(mask) & (mask)) + \
	 __field_refuse(((value) & ~((mask) >> __bf_shf(mask))) != 0, "value too large for the field"))
#define FIELD_PREP_CONST(mask, value) FIELD_PREP(mask, value)

/* As those, for a mask that need not be a constant, and for a register in either byte order. */
static inline u64 __field_get(u64 reg, u64 mask)
{
	return (reg & mask) >> __bf_shf(mask);
}

static inline u64 __field_set(u64 reg, u64 value, u64 mask)
{
	return (reg & ~mask) | (value << __bf_shf(mask) & mask);
}

#define __field_update(replace, p, value, mask) \
	({ \
		__auto_type __register = (p); \
		(void)(*__register = replace(*__register, value, mask)); \
	})

#define u8_get_bits(reg, mask) ((u8)__field_get(reg, mask))
#define u8_replace_bits(reg, value, mask) ((u8)__field_set(reg, value, mask))
#define u8_encode_bits(value, mask) u8_replace_bits(0, value, mask)
#define u8p_replace_bits(p, value, mask) __field_update(u8_replace_bits, p, value, mask)

#define u16_get_bits(reg, mask) ((u16)__field_get(reg, mask))
#define u16_replace_bits(reg, value, mask) ((u16)__field_set(reg, value, mask))
#define u16_encode_bits(value, mask) u16_replace_bits(0, value, mask)
#define u16p_replace_bits(p, value, mask) __field_update(u16_replace_bits, p, value, mask)

#define u32_get_bits(reg, mask) ((u32)__field_get(reg, mask))
#define u32_replace_bits(reg, value, mask) ((u32)__field_set(reg, value, mask))
#define u32_encode_bits(value, mask) u32_replace_bits(0, value, mask)
#define u32p_replace_bits(p, value, mask) __field_update(u32_replace_bits, p, value, mask)

#define u64_get_bits(reg, mask) ((u64)__field_get(reg, mask))
#define u64_replace_bits(reg, value, mask) ((u64)__field_set(reg, value, mask))
#define u64_encode_bits(value, mask) u64_replace_bits(0, value, mask)
#define u64p_replace_bits(p, value, mask) __field_update(u64_replace_bits, p, value, mask)

#define le16_get_bits(reg, mask) ((u16)__field_get(le16_to_cpu(reg), mask))
#define le16_replace_bits(reg, value, mask) \
	cpu_to_le16(__field_set(le16_to_cpu(reg), value, mask))
#define le16_encode_bits(value, mask) le16_replace_bits(0, value, mask)
#define le16p_replace_bits(p, value, mask) __field_update(le16_replace_bits, p, value, mask)

#define le32_get_bits(reg, mask) ((u32)__field_get(le32_to_cpu(reg), mask))
#define le32_replace_bits(reg, value, mask) \
	cpu_to_le32(__field_set(le32_to_cpu(reg), value, mask))
#define le32_encode_bits(value, mask) le32_replace_bits(0, value, mask)
#define le32p_replace_bits(p, value, mask) __field_update(le32_replace_bits, p, value, mask)

#define le64_get_bits(reg, mask) ((u64)__field_get(le64_to_cpu(reg), mask))
#define le64_replace_bits(reg, value, mask) \
	cpu_to_le64(__field_set(le64_to_cpu(reg), value, mask))
#define le64_encode_bits(value, mask) le64_replace_bits(0, value, mask)
#define le64p_replace_bits(p, value, mask) __field_update(le64_replace_bits, p, value, mask)

#define be16_get_bits(reg, mask) ((u16)__field_get(be16_to_cpu(reg), mask))
#define be16_replace_bits(reg, value, mask) \
	cpu_to_be16(__field_set(be16_to_cpu(reg), value, mask))
#define be16_encode_bits(value, mask) be16_replace_bits(0, value, mask)
#define be16p_replace_bits(p, value, mask) __field_update(be16_replace_bits, p, value, mask)

#define be32_get_bits(reg, mask) ((u32)__field_get(be32_to_cpu(reg), mask))
#define be32_replace_bits(reg, value, mask) \
	cpu_to_be32(__field_set(be32_to_cpu(reg), value, mask))
#define be32_encode_bits(value, mask) be32_replace_bits(0, value, mask)
#define be32p_replace_bits(p, value, mask) __field_update(be32_replace_bits, p, value, mask)

#define be64_get_bits(reg, mask) ((u64)__field_get(be64_to_cpu(reg), mask))
#define be64_replace_bits(reg, value, mask) \
	cpu_to_be64(__field_set(be64_to_cpu(reg), value, mask))
#define be64_encode_bits(value, mask) be64_replace_bits(0, value, mask)
#define be64p_replace_bits(p, value, mask) __field_update(be64_replace_bits, p, value, mask)

#endif
