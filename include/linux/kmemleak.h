/* Telling the leak detector what is no leak. */
#ifndef _LINUX_KMEMLEAK_H
#define _LINUX_KMEMLEAK_H

#include <linux/slab.h>
#include <linux/vmalloc.h>

void kmemleak_not_leak(const void *ptr);
void kmemleak_ignore(const void *ptr);

#endif
