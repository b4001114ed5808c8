/* Suffixes for constants. */
#ifndef _LINUX_CONST_H
#define _LINUX_CONST_H

#define _AC(number, suffix) (number##suffix)
#define _AT(type, value) ((type)(value))
#define _UL(number) _AC(number, UL)
#define _ULL(number) _AC(number, ULL)
#define UL(number) _UL(number)
#define ULL(number) _ULL(number)
#define _BITUL(bit) (1UL << (bit))
#define _BITULL(bit) (1ULL << (bit))

#endif
