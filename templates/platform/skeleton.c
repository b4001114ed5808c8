/*
 * A platform driver, with a device to bind to and an attribute in sysfs.
 *
 *   kmod insmod skeleton.c
 *   kmod write /sys/devices/platform/skeleton.0/speed 3
 *   kmod cat /sys/devices/platform/skeleton.0/speed
 */
#include <linux/module.h>
#include <linux/platform_device.h>

/* One of these for each device: a driver keeps nothing about a device in static variables. */
struct motor {
	unsigned int speed;
};

static ssize_t speed_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct motor *motor = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(motor->speed));
}

static ssize_t speed_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct motor *motor = dev_get_drvdata(dev);
	unsigned int parsed;
	int error = kstrtouint(buf, 10, &parsed);

	if (error)
		return error;
	WRITE_ONCE(motor->speed, parsed);
	return count;
}
static DEVICE_ATTR_RW(speed);

static struct attribute *motor_attrs[] = { &dev_attr_speed.attr, NULL };
ATTRIBUTE_GROUPS(motor);

/* Runs for each device of the driver's name. What devm_ calls give is freed after remove. */
static int motor_probe(struct platform_device *pdev)
{
	struct motor *motor = devm_kzalloc(&pdev->dev, sizeof(*motor), GFP_KERNEL);

	if (!motor)
		return -ENOMEM;
	platform_set_drvdata(pdev, motor);
	dev_info(&pdev->dev, "probed\n");
	return 0;
}

static void motor_remove(struct platform_device *pdev)
{
	dev_info(&pdev->dev, "removed\n");
}

static struct platform_driver driver = {
	.driver = { .name = "skeleton", .dev_groups = motor_groups },
	.probe = motor_probe,
	.remove = motor_remove,
};

/* On real hardware the firmware describes the device, and the module registers only the driver. */
static struct platform_device *device;

static int __init motor_init(void)
{
	int error = platform_driver_register(&driver);

	if (error)
		return error;
	device = platform_device_register_simple("skeleton", 0, NULL, 0);
	if (IS_ERR(device))
		platform_driver_unregister(&driver);
	return PTR_ERR_OR_ZERO(device);
}

static void __exit motor_exit(void)
{
	platform_device_unregister(device);
	platform_driver_unregister(&driver);
}

module_init(motor_init);
module_exit(motor_exit);
MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("A platform driver and its device");
