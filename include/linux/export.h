/* Symbols that other modules may use. */
#ifndef _LINUX_EXPORT_H
#define _LINUX_EXPORT_H

#include <linux/compiler.h>
#include <linux/linkage.h>
#include <linux/stringify.h>

#define EXPORT_SYMBOL(symbol) __kmod_declare("export", #symbol, &symbol, 0)
#define EXPORT_SYMBOL_GPL(symbol) __kmod_declare("export", #symbol, &symbol, 1)
#define EXPORT_SYMBOL_NS(symbol, ns) __kmod_declare("export", #symbol, &symbol, 0, __stringify(ns))
#define EXPORT_SYMBOL_NS_GPL(symbol, ns) \
	__kmod_declare("export", #symbol, &symbol, 1, __stringify(ns))

#endif
