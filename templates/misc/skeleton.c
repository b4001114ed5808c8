/*
 * A misc device, /dev/skeleton, that gives back what was last written to it.
 *
 *   kmod insmod skeleton.c
 *   kmod write /dev/skeleton hello
 *   kmod cat /dev/skeleton
 */
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/uaccess.h>

#define CAPACITY 256

static DEFINE_MUTEX(lock); /* guards the two below */
static char text[CAPACITY];
static size_t length;

/* Returns how many bytes it copied, which is 0 at the end. */
static ssize_t text_read(struct file *file, char __user *buf, size_t count, loff_t *ppos)
{
	ssize_t copied;

	if (mutex_lock_interruptible(&lock))
		return -ERESTARTSYS;
	copied = simple_read_from_buffer(buf, count, ppos, text, length);
	mutex_unlock(&lock);
	return copied;
}

/* Replaces the text, and returns how many bytes it took. A bad address changes nothing. */
static ssize_t text_write(struct file *file, const char __user *buf, size_t count, loff_t *ppos)
{
	char fresh[CAPACITY];

	if (count > CAPACITY)
		return -ENOSPC;
	if (copy_from_user(fresh, buf, count))
		return -EFAULT;
	if (mutex_lock_interruptible(&lock))
		return -ERESTARTSYS;
	memcpy(text, fresh, count);
	length = count;
	mutex_unlock(&lock);
	return count;
}

static const struct file_operations fops = {
	/* While the device is open, the module cannot be unloaded. */
	.owner = THIS_MODULE,
	.read = text_read,
	.write = text_write,
};

static struct miscdevice misc = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "skeleton",
	.fops = &fops,
};

/* The device can be opened as soon as it is registered, so set up everything else first. */
static int __init text_init(void)
{
	return misc_register(&misc);
}

static void __exit text_exit(void)
{
	misc_deregister(&misc);
}

module_init(text_init);
module_exit(text_exit);
MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("Gives back what was last written to it");
