/* Variables that have a value for each CPU. */
#ifndef _LINUX_PERCPU_DEFS_H
#define _LINUX_PERCPU_DEFS_H

/* The compiler gives a variable in this section a copy for each CPU. */
#define DEFINE_PER_CPU(type, name) __section(".data..percpu") __typeof__(type) name
#define DECLARE_PER_CPU(type, name) extern __typeof__(type) name
#define DEFINE_PER_CPU_ALIGNED(type, name) DEFINE_PER_CPU(type, name) __aligned(64)
#define DEFINE_PER_CPU_SHARED_ALIGNED(type, name) DEFINE_PER_CPU_ALIGNED(type, name)
#define DEFINE_PER_CPU_READ_MOSTLY(type, name) DEFINE_PER_CPU(type, name)
#define EXPORT_PER_CPU_SYMBOL(name) EXPORT_SYMBOL(name)
#define EXPORT_PER_CPU_SYMBOL_GPL(name) EXPORT_SYMBOL_GPL(name)

#define __cpu_copy(name, ptr, ...) \
	__kmod_call(__typeof__(&*(ptr)), name, (const void *)(ptr), ##__VA_ARGS__)
#define per_cpu_ptr(ptr, cpu) __cpu_copy("per_cpu_ptr", ptr, (int)(cpu))
#define this_cpu_ptr(ptr) __cpu_copy("this_cpu_ptr", ptr)
#define raw_cpu_ptr(ptr) __cpu_copy("raw_cpu_ptr", ptr)
#define get_cpu_ptr(ptr) __cpu_copy("get_cpu_ptr", ptr)
#define put_cpu_ptr(ptr) __kmod_call(void, "put_cpu_ptr", (const void *)(ptr))
#define per_cpu(var, cpu) (*per_cpu_ptr(&(var), cpu))
#define get_cpu_var(var) (*get_cpu_ptr(&(var)))
#define put_cpu_var(var) put_cpu_ptr(&(var))

#define __cpu_op(name, var) __kmod_call(__typeof__(((void)0, (var))), name, __kmod_place(var))
#define __cpu_op_with(name, var, value) \
	__kmod_call(__typeof__(((void)0, (var))), name, __kmod_place(var), (__typeof__(var))(value))

#define this_cpu_read(var) __cpu_op("this_cpu_read", var)
#define this_cpu_write(var, value) ((void)__cpu_op_with("this_cpu_write", var, value))
#define this_cpu_add(var, value) ((void)__cpu_op_with("this_cpu_add", var, value))
#define this_cpu_sub(var, value) ((void)__cpu_op_with("this_cpu_sub", var, value))
#define this_cpu_inc(var) ((void)__cpu_op("this_cpu_inc", var))
#define this_cpu_dec(var) ((void)__cpu_op("this_cpu_dec", var))
#define this_cpu_add_return(var, value) __cpu_op_with("this_cpu_add", var, value)
#define this_cpu_sub_return(var, value) __cpu_op_with("this_cpu_sub", var, value)
#define this_cpu_inc_return(var) __cpu_op("this_cpu_inc", var)
#define this_cpu_dec_return(var) __cpu_op("this_cpu_dec", var)

#define __this_cpu_read(var) __cpu_op("__this_cpu_read", var)
#define __this_cpu_write(var, value) ((void)__cpu_op_with("__this_cpu_write", var, value))
#define __this_cpu_add(var, value) ((void)__cpu_op_with("__this_cpu_add", var, value))
#define __this_cpu_sub(var, value) ((void)__cpu_op_with("__this_cpu_sub", var, value))
#define __this_cpu_inc(var) ((void)__cpu_op("__this_cpu_inc", var))
#define __this_cpu_dec(var) ((void)__cpu_op("__this_cpu_dec", var))
#define __this_cpu_add_return(var, value) __cpu_op_with("__this_cpu_add", var, value)
#define __this_cpu_sub_return(var, value) __cpu_op_with("__this_cpu_sub", var, value)
#define __this_cpu_inc_return(var) __cpu_op("__this_cpu_inc", var)
#define __this_cpu_dec_return(var) __cpu_op("__this_cpu_dec", var)

#define raw_cpu_read(var) __cpu_op("this_cpu_read", var)
#define raw_cpu_write(var, value) ((void)__cpu_op_with("this_cpu_write", var, value))
#define raw_cpu_add(var, value) ((void)__cpu_op_with("this_cpu_add", var, value))
#define raw_cpu_sub(var, value) ((void)__cpu_op_with("this_cpu_sub", var, value))
#define raw_cpu_inc(var) ((void)__cpu_op("this_cpu_inc", var))
#define raw_cpu_dec(var) ((void)__cpu_op("this_cpu_dec", var))

#endif
