/* The names of addresses. */
#ifndef _LINUX_KALLSYMS_H
#define _LINUX_KALLSYMS_H

#include <linux/mm.h>
#include <linux/module.h>

#define KSYM_NAME_LEN	512
#define KSYM_SYMBOL_LEN	666UL

unsigned long kallsyms_lookup_name(const char *name);
#define kallsyms_lookup_name(name)	__kmod_address(kallsyms_lookup_name(name))

int sprint_symbol(char *buffer, unsigned long address);
int sprint_symbol_no_offset(char *buffer, unsigned long address);

#endif
