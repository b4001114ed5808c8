// The ranges of C's integer types. Each has the form that its type reads as.
import { canonical } from "../../data/integer.ts";

/** The largest u8. */
export const U8_MAX: number = 2 ** 8 - 1;
/** The largest s8. */
export const S8_MAX: number = 2 ** 7 - 1;
/** The smallest s8. */
export const S8_MIN: number = -(2 ** 7);
/** The largest u16. */
export const U16_MAX: number = 2 ** 16 - 1;
/** The largest s16. */
export const S16_MAX: number = 2 ** 15 - 1;
/** The smallest s16. */
export const S16_MIN: number = -(2 ** 15);
/** The largest u32. */
export const U32_MAX: number = 2 ** 32 - 1;
/** The largest s32. */
export const S32_MAX: number = 2 ** 31 - 1;
/** The smallest s32. */
export const S32_MIN: number = -(2 ** 31);
/** The largest u64. */
export const U64_MAX: bigint = 2n ** 64n - 1n;
/** The largest s64. */
export const S64_MAX: bigint = 2n ** 63n - 1n;
/** The smallest s64. */
export const S64_MIN: bigint = -(2n ** 63n);
/** The largest unsigned short. */
export const USHRT_MAX: number = U16_MAX;
/** The largest short. */
export const SHRT_MAX: number = S16_MAX;
/** The smallest short. */
export const SHRT_MIN: number = S16_MIN;
/** The largest unsigned int. */
export const UINT_MAX: number = U32_MAX;
/** The largest int. */
export const INT_MAX: number = S32_MAX;
/** The smallest int. */
export const INT_MIN: number = S32_MIN;
/** The largest unsigned long long. */
export const ULLONG_MAX: bigint = U64_MAX;
/** The largest long long. */
export const LLONG_MAX: bigint = S64_MAX;
/** The smallest long long. */
export const LLONG_MIN: bigint = S64_MIN;
/** The largest unsigned long. */
export const ULONG_MAX: number = canonical(U64_MAX);
/** The largest long. */
export const LONG_MAX: number = canonical(S64_MAX);
/** The smallest long. */
export const LONG_MIN: number = canonical(S64_MIN);
/** The largest size_t, which is what an overflowing size becomes. */
export const SIZE_MAX: number = ULONG_MAX;
/** The largest ssize_t. */
export const SSIZE_MAX: number = LONG_MAX;
/** The longest name of a file, in bytes. */
export const NAME_MAX: number = 255;
/** The longest path, in bytes with its NUL. */
export const PATH_MAX: number = 4096;
/** The bits in a byte. */
export const BITS_PER_BYTE: number = 8;
/** The bits in a long, and so in each word of a bitmap. */
export const BITS_PER_LONG: number = 64;
/** The bits in a long long. */
export const BITS_PER_LONG_LONG: number = 64;
