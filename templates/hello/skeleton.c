/*
 * Greets you in the kernel's log.
 *
 *   kmod insmod skeleton.c who=Ada
 *   kmod rmmod skeleton
 *   kmod dmesg
 */
#define pr_fmt(fmt) "skeleton: " fmt

#include <linux/module.h>

static char *who = "world";
module_param(who, charp, 0444);
MODULE_PARM_DESC(who, "Whom to greet");

/* Runs at insmod. Return 0, or a negative errno to fail the load. */
static int __init hello_init(void)
{
	pr_info("hello, %s\n", who);
	return 0;
}

/* Runs at rmmod, and undoes all that init did. */
static void __exit hello_exit(void)
{
	pr_info("goodbye, %s\n", who);
}

module_init(hello_init);
module_exit(hello_exit);
MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("Greets you in the kernel's log");
