/* Dividing a 64-bit variable in place. */
#ifndef _ASM_DIV64_H
#define _ASM_DIV64_H

#include <linux/compiler.h>

u64 mul_u64_u64_div_u64(u64 a, u64 mul, u64 div);

#endif
