/* How these headers reach the kernel where a prototype will not do. */
#ifndef _KMOD_BUILTINS_H
#define _KMOD_BUILTINS_H

/*
 * kmod's compiler knows these by itself. The definitions here only let gcc and clangd read a
 * module. ../README.md says what each one means.
 */
#ifndef __KMOD__
extern void *__kmod_anything;

#define __kmod_call(type, ...) ((__typeof__(type) (*)(int, ...))__kmod_anything)(0, __VA_ARGS__)
#define __kmod_value(type, name) ((type)0)
#define __kmod_initializer(...) {}
#define __kmod_closure(expression) (expression)
#define __kmod_place(lvalue) (lvalue)
#define __kmod_type(type) sizeof(type)
#define __kmod_text(text) (text)
#define __kmod_object(...) __kmod_call(void *, 0, ##__VA_ARGS__)
#define __kmod_list(...) __kmod_call(void *, 0, ##__VA_ARGS__)
#define __kmod_quoted(text, value) (value)
#define __kmod_address(address) ((unsigned long)(address))
#define __kmod_next(type, iterator) __kmod_call(type, iterator)
#define __kmod_whole(pointer) (pointer)
#define __kmod_same_sign(...) 0
#define __kmod_unsupported(what) 0
#define __kmod_declare(...) _Static_assert(sizeof(__kmod_call(int, __VA_ARGS__)), "")

/* What Kbuild would define. */
#ifndef KBUILD_MODNAME
#define KBUILD_MODNAME "module"
#endif
#define KERNEL_VERSION(a, b, c) (((a) << 16) + ((b) << 8) + ((c) > 255 ? 255 : (c)))
#ifndef LINUX_VERSION_CODE
#define LINUX_VERSION_CODE KERNEL_VERSION(6, 12, 0)
#endif
#define LINUX_VERSION_MAJOR (LINUX_VERSION_CODE >> 16)
#define LINUX_VERSION_PATCHLEVEL (LINUX_VERSION_CODE >> 8 & 0xff)
#define LINUX_VERSION_SUBLEVEL (LINUX_VERSION_CODE & 0xff)
#endif

/* The value as `type`, with the diagnostics that passing it to a parameter of that type gives. */
#define __kmod_typed(type, value) __builtin_choose_expr(sizeof((type){ value }), (type)(value), 0)

/* A static assertion that can stand in an expression, where it is the int 0. */
#define __kmod_require(condition, message) \
	(0 * (int)sizeof(struct { _Static_assert(condition, message); char unused; }))

#endif
