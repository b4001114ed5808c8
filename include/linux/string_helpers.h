/* Escaping and describing text. */
#ifndef _LINUX_STRING_HELPERS_H
#define _LINUX_STRING_HELPERS_H

#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/string.h>
#include <linux/string_choices.h>

#define ESCAPE_SPACE	0x1UL
#define ESCAPE_SPECIAL	0x2UL
#define ESCAPE_NULL	0x4UL
#define ESCAPE_OCTAL	0x8UL
#define ESCAPE_ANY	0xfUL
#define ESCAPE_NP	0x10UL
#define ESCAPE_ANY_NP	0x1fUL
#define ESCAPE_HEX	0x20UL
#define ESCAPE_NA	0x40UL
#define ESCAPE_NAP	0x80UL
#define ESCAPE_APPEND	0x100UL

#endif
