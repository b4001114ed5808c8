/*
 * Counts interrupts. A read of /dev/skeleton waits for one, and says how many have come.
 *
 *   kmod insmod skeleton.c
 *   kmod read /dev/skeleton 32 &
 *   kmod irq 64
 */
#include <linux/fs.h>
#include <linux/interrupt.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/uaccess.h>
#include <linux/wait.h>

/* kmod's board has lines 64 to 79. On real hardware, use your device's line. */
#define IRQ 64
#define LONGEST_LINE 12

static atomic_t unread = ATOMIC_INIT(0);
static DECLARE_WAIT_QUEUE_HEAD(readers);

/* A handler may not sleep: no mutex, no GFP_KERNEL, no copy_to_user. */
static irqreturn_t handler(int irq, void *data)
{
	atomic_inc(&unread);
	wake_up_interruptible(&readers);
	return IRQ_HANDLED;
}

static ssize_t counter_read(struct file *file, char __user *buf, size_t count, loff_t *ppos)
{
	char line[LONGEST_LINE];
	int taken, length;

	if (count < LONGEST_LINE)
		return -EINVAL;
	/* Another reader may get there first, so look again after each wait. */
	while ((taken = atomic_xchg(&unread, 0)) == 0) {
		if (file->f_flags & O_NONBLOCK)
			return -EAGAIN;
		if (wait_event_interruptible(readers, atomic_read(&unread) > 0))
			return -ERESTARTSYS;
	}
	length = scnprintf(line, sizeof(line), "%d\n", taken);
	if (copy_to_user(buf, line, length) == 0)
		return length;
	/* The caller never saw them, so they are left for the next one. */
	atomic_add(taken, &unread);
	wake_up_interruptible(&readers);
	return -EFAULT;
}

static const struct file_operations fops = {
	.owner = THIS_MODULE,
	.open = stream_open,
	.read = counter_read,
};

static struct miscdevice misc = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "skeleton",
	.fops = &fops,
};

static int __init counter_init(void)
{
	int error = request_irq(IRQ, handler, 0, "skeleton", NULL);

	if (error)
		return error;
	error = misc_register(&misc);
	if (error)
		free_irq(IRQ, NULL);
	return error;
}

static void __exit counter_exit(void)
{
	misc_deregister(&misc);
	free_irq(IRQ, NULL);
}

module_init(counter_init);
module_exit(counter_exit);
MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("Counts interrupts, and wakes a reader");
