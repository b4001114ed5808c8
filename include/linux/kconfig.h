/* Debian's configuration, for what kmod models, and how to test an option. */
#ifndef _LINUX_KCONFIG_H
#define _LINUX_KCONFIG_H

#define CONFIG_64BIT 1
#define CONFIG_X86 1
#define CONFIG_X86_64 1
#define CONFIG_SMP 1
#define CONFIG_HZ 250
#define CONFIG_HZ_250 1
#define CONFIG_MMU 1
#define CONFIG_MODULES 1
#define CONFIG_MODULE_UNLOAD 1
#define CONFIG_PRINTK 1
#define CONFIG_BUG 1
#define CONFIG_DYNAMIC_DEBUG 1
#define CONFIG_PREEMPT_COUNT 1
#define CONFIG_PREEMPTION 1
#define CONFIG_PREEMPT_DYNAMIC 1
#define CONFIG_PREEMPT_VOLUNTARY 1
#define CONFIG_PREEMPT_RCU 1
#define CONFIG_HIGH_RES_TIMERS 1
#define CONFIG_COMPAT 1
#define CONFIG_PROC_FS 1
#define CONFIG_SYSFS 1
#define CONFIG_DEBUG_FS 1
#define CONFIG_DEVTMPFS 1
#define CONFIG_BLOCK 1
#define CONFIG_INPUT 1
#define CONFIG_TTY 1
#define CONFIG_VT 1
#define CONFIG_GPIOLIB 1
#define CONFIG_NEW_LEDS 1
#define CONFIG_LEDS_CLASS 1
#define CONFIG_LEDS_TRIGGERS 1
#define CONFIG_CRYPTO 1
#define CONFIG_CRC32 1
#define CONFIG_KPROBES 1
#define CONFIG_KRETPROBES 1
#define CONFIG_KALLSYMS 1
#define CONFIG_KALLSYMS_ALL 1
#define CONFIG_JUMP_LABEL 1
#define CONFIG_PM 1
#define CONFIG_PM_SLEEP 1
#define CONFIG_HAS_IOMEM 1
#define CONFIG_HAS_IOPORT 1
#define CONFIG_HAS_DMA 1
#define CONFIG_ARCH_HAS_SYSCALL_WRAPPER 1
#define CONFIG_INPUT_EVDEV_MODULE 1
#define CONFIG_SOUND_MODULE 1

#define __LITTLE_ENDIAN 1234

/* Debian builds without KUnit, and for 8192 CPUs. */
#define CONFIG_NR_CPUS 64
#define CONFIG_KUNIT 1

/* An option that is 1 pastes into a name that holds a comma, which puts a 1 in second place. */
#define __kconfig_probe_1 ~, 1
#define __kconfig_second(first, second, ...) second
#define __kconfig_choose(...) __kconfig_second(__VA_ARGS__, 0, 0)
#define __kconfig_test(value) __kconfig_choose(__kconfig_probe_##value)
#define __is_defined(option) __kconfig_test(option)

#define IS_BUILTIN(option) __is_defined(option)
#define IS_MODULE(option) __is_defined(option##_MODULE)
#define IS_ENABLED(option) (__is_defined(option) || __is_defined(option##_MODULE))
#define IS_REACHABLE(option) (__is_defined(option) || __is_defined(option##_MODULE))

#endif
