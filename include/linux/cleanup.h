/* Locks and resources that are released at the end of a scope. */
#ifndef _LINUX_CLEANUP_H
#define _LINUX_CLEANUP_H

#include <linux/compiler.h>

/* A pointer variable with __free(name) is freed as it goes out of scope. `_T` is its value. */
#define DEFINE_FREE(name, type, release) \
	static inline void __free_##name(void *__variable) \
	{ \
		__typeof__(type) _T = *(__typeof__(type) *)__variable; \
		release; \
	}
#define __free(name) __cleanup(__free_##name)

/* Takes the pointer out of such a variable, so that it is not freed. */
#define no_free_ptr(variable) \
	({ \
		__typeof__(variable) *__holder = &(variable), __kept = *__holder; \
		*__holder = NULL; \
		__kept; \
	})
#define return_ptr(variable) return no_free_ptr(variable)

/* A class is a pair: __class_new_NAME gives a value, and __class_end_NAME gets its address. */
#define CLASS(name, variable) \
	__auto_type variable __cleanup(__class_end_##name) = __class_new_##name

#define DEFINE_CLASS(name, type, release, create, ...) \
	typedef type class_##name##_t; \
	static inline type __class_new_##name(__VA_ARGS__) { return create; } \
	static inline void __class_end_##name(type *__variable) { type _T = *__variable; release; }
#define EXTEND_CLASS(name, suffix, create, ...) \
	typedef class_##name##_t class_##name##suffix##_t; \
	static inline class_##name##_t __class_new_##name##suffix(__VA_ARGS__) { return create; } \
	static inline void __class_end_##name##suffix(class_##name##_t *__variable) \
	{ \
		__class_end_##name(__variable); \
	}

/*
 * A guard is a class whose value says whether its lock is `held`. scoped_guard() is a loop of one
 * turn, which sets `done`. The kernel's own guards all have this type.
 */
struct __guard {
	void *lock;
	unsigned long flags;
	bool held, done;
};

#define __guard_of(pointer, take) \
	({ \
		__auto_type __lock = (pointer); \
		unsigned long __flags = 0; \
		bool __held = take; \
		(struct __guard){ .lock = __lock, .flags = __flags, .held = __held }; \
	})

#define guard(name) CLASS(name, __UNIQUE_ID(guard))
#define scoped_guard(name, ...) \
	for (CLASS(name, __scope)(__VA_ARGS__); __scope.held && !__scope.done; __scope.done = true)
#define scoped_cond_guard(name, otherwise, ...) \
	for (CLASS(name, __scope)(__VA_ARGS__); !__scope.done; __scope.done = true) \
		if (!__scope.held) { \
			otherwise; \
		} else

/* A module's own guards. Here `_T` is the lock. */
#define DEFINE_GUARD(name, type, take, release) \
	typedef struct { type lock; bool held, done; } class_##name##_t; \
	static inline class_##name##_t __class_new_##name(type _T) \
	{ \
		take; \
		return (class_##name##_t){ .lock = _T, .held = true }; \
	} \
	static inline void __class_end_##name(class_##name##_t *__self) \
	{ \
		type _T = __self->lock; \
		if (__self->held) { release; } \
	}
#define DEFINE_GUARD_COND(name, suffix, attempt) \
	EXTEND_CLASS(name, suffix, ((class_##name##_t){ .lock = _T, .held = (attempt) }), \
		     __typeof__(((class_##name##_t *)0)->lock) _T)

/* Here `_T` points to the guard, which has `lock` and any further members that are given. */
#define __define_lock_guard(name, parameter, type, pointer, take, release, ...) \
	typedef struct { type *lock; bool held, done; __VA_ARGS__; } class_##name##_t; \
	static inline class_##name##_t __class_new_##name(parameter) \
	{ \
		class_##name##_t __self = { .lock = pointer, .held = true }, *_T = &__self; \
		take; \
		return *_T; \
	} \
	static inline void __class_end_##name(class_##name##_t *_T) { if (_T->held) { release; } }
#define DEFINE_LOCK_GUARD_0(name, take, release, ...) \
	__define_lock_guard(name, void, void, NULL, take, release, __VA_ARGS__)
#define DEFINE_LOCK_GUARD_1(name, type, take, release, ...) \
	__define_lock_guard(name, type *__lock, type, __lock, take, release, __VA_ARGS__)

#endif
