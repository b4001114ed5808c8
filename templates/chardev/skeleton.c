/*
 * A character device with a major number and a class of its own. /dev/skeleton gives back what was
 * last written to it.
 *
 *   kmod insmod skeleton.c
 *   kmod write /dev/skeleton hello
 *   kmod cat /dev/skeleton /proc/devices
 */
#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/fs.h>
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

static dev_t number;
static struct cdev chardev;
static struct class *family;

/* A step that fails jumps to the label that undoes the steps before it. */
static int __init text_init(void)
{
	struct device *node;
	int error;

	error = alloc_chrdev_region(&number, 0, 1, "skeleton");
	if (error)
		return error;

	/* This connects the device number to the file operations. */
	cdev_init(&chardev, &fops);
	chardev.owner = THIS_MODULE;
	error = cdev_add(&chardev, number, 1);
	if (error)
		goto release_number;

	/* These two make /dev/skeleton appear. */
	family = class_create("skeleton");
	if (IS_ERR(family)) {
		error = PTR_ERR(family);
		goto delete_chardev;
	}
	node = device_create(family, NULL, number, NULL, "skeleton");
	if (IS_ERR(node)) {
		error = PTR_ERR(node);
		goto destroy_class;
	}
	return 0;

destroy_class:
	class_destroy(family);
delete_chardev:
	cdev_del(&chardev);
release_number:
	unregister_chrdev_region(number, 1);
	return error;
}

static void __exit text_exit(void)
{
	device_destroy(family, number);
	class_destroy(family);
	cdev_del(&chardev);
	unregister_chrdev_region(number, 1);
}

module_init(text_init);
module_exit(text_exit);
MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("Gives back what was last written to it");
