/* Classes of characters. */
#ifndef _LINUX_CTYPE_H
#define _LINUX_CTYPE_H

#include <linux/compiler.h>

unsigned char tolower(unsigned char c);
unsigned char toupper(unsigned char c);
int isodigit(const char c);

#endif
