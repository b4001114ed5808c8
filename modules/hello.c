/*
 * The smallest useful module: it greets you in the log as it loads, and takes parameters.
 *
 *   kmod insmod modules/hello.c who=Ada times=2
 *   kmod write -n /sys/module/hello/parameters/who Grace
 *   kmod rmmod hello
 *   kmod dmesg
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>

#define MAX_TIMES 10

/* The mode is that of the parameter's file in /sys/module/hello/parameters. */
static char *who = "world";
module_param(who, charp, 0644);
MODULE_PARM_DESC(who, "Whom to greet");

static int times = 1;
module_param(times, int, 0444);
MODULE_PARM_DESC(times, "How many times");

/* Runs at insmod. A negative errno fails the load, and leaves nothing behind. */
static int __init hello_init(void)
{
	if (times > MAX_TIMES) {
		pr_err("%d greetings are too many\n", times);
		return -EINVAL;
	}
	for (int i = 0; i < times; i++)
		pr_info("hello, %s\n", who);
	return 0;
}

/* Runs at rmmod. */
static void __exit hello_exit(void)
{
	pr_info("goodbye, %s\n", who);
}

module_init(hello_init);
module_exit(hello_exit);
MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("Greets you in the kernel's log");
