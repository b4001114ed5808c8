/* Marks for code and data that are needed only at load or at unload. */
#ifndef _LINUX_INIT_H
#define _LINUX_INIT_H

#include <linux/build_bug.h>
#include <linux/stringify.h>

typedef int (*initcall_t)(void);
typedef void (*exitcall_t)(void);

/* What is marked __init is freed once the module has loaded. */
#define __init __section(".init.text")
#define __initdata __section(".init.data")
#define __initconst __section(".init.rodata")
#define __exit __section(".exit.text")
#define __exitdata __section(".exit.data")
#define __exit_p(function) function
#define __ref
#define __refdata

struct module;

#define THIS_MODULE __kmod_value(struct module *, "THIS_MODULE")

#endif
