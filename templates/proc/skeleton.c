/*
 * A file, /proc/skeleton, that shows a number and takes a new one.
 *
 *   kmod insmod skeleton.c
 *   kmod write /proc/skeleton 42
 *   kmod cat /proc/skeleton
 */
#include <linux/module.h>
#include <linux/proc_fs.h>
#include <linux/seq_file.h>

/* Any number of tasks may read and write at once. */
static atomic_t level = ATOMIC_INIT(0);

/* Prints the whole file. seq_file takes care of short reads and of seeks. */
static int level_show(struct seq_file *m, void *unused)
{
	seq_printf(m, "level: %d\n", atomic_read(&level));
	return 0;
}

static int level_open(struct inode *inode, struct file *file)
{
	return single_open(file, level_show, NULL);
}

static ssize_t level_write(struct file *file, const char __user *buf, size_t count, loff_t *ppos)
{
	int parsed;
	int error = kstrtoint_from_user(buf, count, 10, &parsed);

	if (error)
		return error;
	atomic_set(&level, parsed);
	return count;
}

static const struct proc_ops ops = {
	.proc_open = level_open,
	.proc_read = seq_read,
	.proc_write = level_write,
	.proc_lseek = seq_lseek,
	.proc_release = single_release,
};

static int __init level_init(void)
{
	return proc_create("skeleton", 0644, NULL, &ops) ? 0 : -ENOMEM;
}

static void __exit level_exit(void)
{
	remove_proc_entry("skeleton", NULL);
}

module_init(level_init);
module_exit(level_exit);
MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("A number in /proc");
