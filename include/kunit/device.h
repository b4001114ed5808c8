/* A device that lasts for one case. */
#ifndef _KUNIT_DEVICE_H
#define _KUNIT_DEVICE_H

#include <kunit/test.h>
#include <linux/device.h>

static inline void __kunit_device_release(void *dev)
{
	root_device_unregister(dev);
}

/* Gives an error pointer on failure. The device is a root device, with no driver. */
static inline struct device *kunit_device_register(struct kunit *test, const char *name)
{
	struct device *dev = root_device_register(name);

	if (IS_ERR(dev))
		return dev;
	return ERR_PTR(kunit_add_action_or_reset(test, __kunit_device_release, dev)) ?: dev;
}

static inline void kunit_device_unregister(struct kunit *test, struct device *dev)
{
	kunit_release_action(test, __kunit_device_release, dev);
}

#endif
