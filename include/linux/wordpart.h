/* The halves of an integer. */
#ifndef _LINUX_WORDPART_H
#define _LINUX_WORDPART_H

#define lower_16_bits(n) ((u16)(n))
#define upper_16_bits(n) ((u16)((n) >> 16))
#define lower_32_bits(n) ((u32)(n))
#define upper_32_bits(n) ((u32)((n) >> 16 >> 16))

#endif
