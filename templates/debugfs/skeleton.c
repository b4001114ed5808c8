/*
 * A folder in debugfs, with a variable that can be set and a file that a function prints.
 *
 *   kmod insmod skeleton.c
 *   kmod write /sys/kernel/debug/skeleton/limit 5
 *   kmod cat /sys/kernel/debug/skeleton/status
 */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>

/* A user may change it at any moment. */
static u32 limit = 10;

static int status_show(struct seq_file *m, void *unused)
{
	seq_printf(m, "the limit is %u\n", READ_ONCE(limit));
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(status);

static struct dentry *dir;

/* A driver must work without debugfs, so these results are not checked. */
static int __init status_init(void)
{
	dir = debugfs_create_dir("skeleton", NULL);
	debugfs_create_u32("limit", 0644, dir, &limit);
	debugfs_create_file("status", 0444, dir, NULL, &status_fops);
	return 0;
}

/* This removes the files in it too. */
static void __exit status_exit(void)
{
	debugfs_remove(dir);
}

module_init(status_init);
module_exit(status_exit);
MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("A setting and a status in debugfs");
