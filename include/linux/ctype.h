/* Classes of characters. */
#ifndef _LINUX_CTYPE_H
#define _LINUX_CTYPE_H

#include <linux/compiler.h>

unsigned char tolower(unsigned char c);
unsigned char toupper(unsigned char c);
int isodigit(const char c);

int isalnum(unsigned char c);
int isalpha(unsigned char c);
int isascii(unsigned char c);
int iscntrl(unsigned char c);
int isdigit(unsigned char c);
int isgraph(unsigned char c);
int islower(unsigned char c);
int isprint(unsigned char c);
int ispunct(unsigned char c);
int isspace(unsigned char c);
int isupper(unsigned char c);
int isxdigit(unsigned char c);
int toascii(unsigned char c);

/* Only for a letter. */
#define _tolower(c) ((char)((c) | 0x20))

#endif
