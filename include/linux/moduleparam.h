/* A module's parameters. */
#ifndef _LINUX_MODULEPARAM_H
#define _LINUX_MODULEPARAM_H

#include <linux/kernel.h>

struct kernel_param;
struct module;

enum {
	KERNEL_PARAM_OPS_FL_NOARG = 0x1,
};

struct kernel_param_ops {
	unsigned int flags;
	int (*set)(const char *val, const struct kernel_param *kp);
	int (*get)(char *buffer, const struct kernel_param *kp);
	void (*free)(void *arg);
};

struct kernel_param {
	const char *name;
	const u16 perm;
	void *arg;
};

struct kparam_array {
	unsigned int max;
	unsigned int elemsize;
	unsigned int *num;
	const struct kernel_param_ops *ops;
	void *elem;
};

extern const struct kernel_param_ops param_ops_byte;
extern const struct kernel_param_ops param_ops_short;
extern const struct kernel_param_ops param_ops_ushort;
extern const struct kernel_param_ops param_ops_int;
extern const struct kernel_param_ops param_ops_uint;
extern const struct kernel_param_ops param_ops_long;
extern const struct kernel_param_ops param_ops_ulong;
extern const struct kernel_param_ops param_ops_ullong;
extern const struct kernel_param_ops param_ops_hexint;
extern const struct kernel_param_ops param_ops_charp;
extern const struct kernel_param_ops param_ops_bool;
extern const struct kernel_param_ops param_ops_invbool;
extern const struct kernel_param_ops param_ops_bint;
extern const struct kernel_param_ops param_array_ops;

void kernel_param_lock(struct module *mod);
void kernel_param_unlock(struct module *mod);
int param_set_byte(const char *val, const struct kernel_param *kp);
int param_get_byte(char *buffer, const struct kernel_param *kp);
int param_set_short(const char *val, const struct kernel_param *kp);
int param_get_short(char *buffer, const struct kernel_param *kp);
int param_set_ushort(const char *val, const struct kernel_param *kp);
int param_get_ushort(char *buffer, const struct kernel_param *kp);
int param_set_int(const char *val, const struct kernel_param *kp);
int param_get_int(char *buffer, const struct kernel_param *kp);
int param_set_uint(const char *val, const struct kernel_param *kp);
int param_get_uint(char *buffer, const struct kernel_param *kp);
int param_set_long(const char *val, const struct kernel_param *kp);
int param_get_long(char *buffer, const struct kernel_param *kp);
int param_set_ulong(const char *val, const struct kernel_param *kp);
int param_get_ulong(char *buffer, const struct kernel_param *kp);
int param_set_ullong(const char *val, const struct kernel_param *kp);
int param_get_ullong(char *buffer, const struct kernel_param *kp);
int param_set_hexint(const char *val, const struct kernel_param *kp);
int param_get_hexint(char *buffer, const struct kernel_param *kp);
int param_set_charp(const char *val, const struct kernel_param *kp);
int param_get_charp(char *buffer, const struct kernel_param *kp);
int param_set_bool(const char *val, const struct kernel_param *kp);
int param_get_bool(char *buffer, const struct kernel_param *kp);
int param_set_invbool(const char *val, const struct kernel_param *kp);
int param_get_invbool(char *buffer, const struct kernel_param *kp);
int param_set_bint(const char *val, const struct kernel_param *kp);
int param_get_bint(char *buffer, const struct kernel_param *kp);

/* A type of parameter is a `param_ops_TYPE` and a `param_check_TYPE`, so a module can add one. */
#define __param_check(name, pointer, type) _Static_assert(sizeof((type *){ pointer }), "")
#define param_check_bint(name, pointer) __param_check(name, pointer, int)
#define param_check_bool(name, pointer) __param_check(name, pointer, bool)
#define param_check_byte(name, pointer) __param_check(name, pointer, unsigned char)
#define param_check_charp(name, pointer) __param_check(name, pointer, char *)
#define param_check_hexint(name, pointer) __param_check(name, pointer, unsigned int)
#define param_check_int(name, pointer) __param_check(name, pointer, int)
#define param_check_invbool(name, pointer) __param_check(name, pointer, bool)
#define param_check_long(name, pointer) __param_check(name, pointer, long)
#define param_check_short(name, pointer) __param_check(name, pointer, short)
#define param_check_uint(name, pointer) __param_check(name, pointer, unsigned int)
#define param_check_ullong(name, pointer) __param_check(name, pointer, unsigned long long)
#define param_check_ulong(name, pointer) __param_check(name, pointer, unsigned long)
#define param_check_ushort(name, pointer) __param_check(name, pointer, unsigned short)

#define __param_declare(name, perm, ...) \
	_Static_assert(!((perm) & 0002), "a parameter cannot be writable by everyone"); \
	__kmod_declare("parameter", #name, __kmod_call(void *, __VA_ARGS__, (int)(perm)))

#define __MODULE_PARM_TYPE(name, text) __kmod_declare("parameter_type", #name, text)
#define MODULE_PARM_DESC(name, text) __kmod_declare("parameter_description", #name, text)

#define module_param_cb(name, ops, arg, perm) \
	__param_declare(name, perm, "module_param_cb", \
			__kmod_typed(const struct kernel_param_ops *, ops), (void *)(arg))

#define module_param_call(name, setter, getter, arg, perm) \
	static const struct kernel_param_ops __param_ops_##name = { .set = setter, .get = getter }; \
	module_param_cb(name, &__param_ops_##name, arg, perm)

#define module_param_named(name, value, type, perm) \
	param_check_##type(name, &(value)); \
	module_param_cb(name, &param_ops_##type, &(value), perm); \
	__MODULE_PARM_TYPE(name, #type)
#define module_param(name, type, perm) module_param_named(name, name, type, perm)

#define module_param_string(name, string, len, perm) \
	__param_declare(name, perm, "module_param_string", (char *)(string), (int)(len)); \
	__MODULE_PARM_TYPE(name, "string")

#define module_param_array_named(name, array, type, nump, perm) \
	param_check_##type(name, &(array)[0]); \
	static const struct kparam_array __param_array_##name = { \
		.max = ARRAY_SIZE(array), \
		.elemsize = sizeof((array)[0]), \
		.num = (unsigned int *)(nump), \
		.ops = &param_ops_##type, \
		.elem = (void *)(array), \
	}; \
	module_param_cb(name, &param_array_ops, &__param_array_##name, perm); \
	__MODULE_PARM_TYPE(name, "array of " #type)
#define module_param_array(name, type, nump, perm) \
	module_param_array_named(name, name, type, nump, perm)

/* Linux refuses these in lockdown, which kmod has not. */
#define module_param_hw(name, type, hwtype, perm) module_param(name, type, perm)
#define module_param_hw_named(name, value, type, hwtype, perm) \
	module_param_named(name, value, type, perm)
#define module_param_hw_array(name, type, hwtype, nump, perm) \
	module_param_array(name, type, nump, perm)

#endif
