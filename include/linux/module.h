/* What a module says of itself, and the references that keep it loaded. */
#ifndef _LINUX_MODULE_H
#define _LINUX_MODULE_H

#include <linux/compat.h>
#include <linux/error-injection.h>
#include <linux/kmod.h>
#include <linux/kobject.h>
#include <linux/moduleparam.h>
#include <asm/syscall.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#include <linux/vmalloc.h>
#endif

struct module_kobject {
	struct kobject kobj;
};

struct module {
	char name[56];
	struct module_kobject mkobj;
	const char *version;
};

int module_refcount(struct module *mod);
void __module_get(struct module *module);
bool try_module_get(struct module *module);
void module_put(struct module *module);

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 12, 0)
#define MODULE_SUPPORTED_DEVICE(name)
#endif

/* These end in a semicolon of their own, as Linux's do. */
#define module_init(function) \
	_Static_assert(sizeof((initcall_t){ function }), ""); \
	__kmod_declare("init", function);
#define module_exit(function) \
	_Static_assert(sizeof((exitcall_t){ function }), ""); \
	__kmod_declare("exit", function);

/* The levels order only what is built in. */
#define core_initcall(function) module_init(function)
#define postcore_initcall(function) module_init(function)
#define arch_initcall(function) module_init(function)
#define subsys_initcall(function) module_init(function)
#define fs_initcall(function) module_init(function)
#define device_initcall(function) module_init(function)
#define late_initcall(function) module_init(function)

#define MODULE_LICENSE(license) __kmod_declare("license", license)
#define MODULE_AUTHOR(author) __kmod_declare("author", author)
#define MODULE_DESCRIPTION(description) __kmod_declare("description", description)
#define MODULE_VERSION(version) __kmod_declare("version", version)
#define MODULE_ALIAS(alias) __kmod_declare("alias", alias)
#define MODULE_INFO(tag, info) __kmod_declare("info", #tag, info)
#define MODULE_FIRMWARE(file) MODULE_INFO(firmware, file)
#define MODULE_SOFTDEP(modules) MODULE_INFO(softdep, modules)
#define MODULE_IMPORT_NS(ns) __kmod_declare("import_ns", __stringify(ns))
#define MODULE_DEVICE_TABLE(type, name) \
	__kmod_declare("run", __kmod_call(int, "MODULE_DEVICE_TABLE", __kmod_text(#type), name))

char *module_name(struct module *mod);

#define symbol_get(symbol) __kmod_call(__typeof__(&symbol), "symbol_get", #symbol)
#define symbol_put(symbol) __kmod_call(void, "symbol_put", #symbol)

#endif
