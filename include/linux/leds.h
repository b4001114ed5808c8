/* LEDs and their triggers. */
#ifndef _LINUX_LEDS_H
#define _LINUX_LEDS_H

#include <linux/device.h>

#define LED_UNREGISTERING		0x2UL
#define LED_RETAIN_AT_SHUTDOWN		0x400000UL
#define LED_REJECT_NAME_CONFLICT	0x1000000UL

struct led_hw_trigger_type;
struct led_pattern;

enum led_brightness {
	LED_OFF = 0,
	LED_ON = 1,
	LED_HALF = 127,
	LED_FULL = 255,
};

struct led_classdev {
	const char *name;
	unsigned int brightness;
	unsigned int max_brightness;
	unsigned int color;
	int flags;
	void (*brightness_set)(struct led_classdev *led_cdev, enum led_brightness brightness);
	int (*brightness_set_blocking)(struct led_classdev *led_cdev,
				       enum led_brightness brightness);
	enum led_brightness (*brightness_get)(struct led_classdev *led_cdev);
	int (*blink_set)(struct led_classdev *led_cdev, unsigned long *delay_on,
			 unsigned long *delay_off);
	int (*pattern_set)(struct led_classdev *led_cdev, struct led_pattern *pattern, u32 len,
			   int repeat);
	int (*pattern_clear)(struct led_classdev *led_cdev);
	struct device *dev;
	const struct attribute_group **groups;
	const char *default_trigger;
	unsigned long blink_delay_on;
	unsigned long blink_delay_off;
	void (*flash_resume)(struct led_classdev *led_cdev);
	struct led_hw_trigger_type *trigger_type;
	const char *hw_control_trigger;
	int (*hw_control_is_supported)(struct led_classdev *led_cdev, unsigned long flags);
	int (*hw_control_set)(struct led_classdev *led_cdev, unsigned long flags);
	int (*hw_control_get)(struct led_classdev *led_cdev, unsigned long *flags);
	struct device *(*hw_control_get_device)(struct led_classdev *led_cdev);
};

struct led_trigger {
	const char *name;
	int (*activate)(struct led_classdev *led_cdev);
	void (*deactivate)(struct led_classdev *led_cdev);
	enum led_brightness brightness;
	struct led_hw_trigger_type *trigger_type;
	const struct attribute_group **groups;
};

int led_classdev_register(struct device *parent, struct led_classdev *led_cdev);
int devm_led_classdev_register(struct device *parent, struct led_classdev *led_cdev);
void led_classdev_unregister(struct led_classdev *led_cdev);
void devm_led_classdev_unregister(struct device *parent, struct led_classdev *led_cdev);
void led_blink_set(struct led_classdev *led_cdev, unsigned long *delay_on,
		   unsigned long *delay_off);
void led_blink_set_oneshot(struct led_classdev *led_cdev, unsigned long *delay_on,
			   unsigned long *delay_off, int invert);
void led_set_brightness(struct led_classdev *led_cdev, unsigned int brightness);
int led_set_brightness_sync(struct led_classdev *led_cdev, unsigned int value);
int led_update_brightness(struct led_classdev *led_cdev);
int led_trigger_register(struct led_trigger *trigger);
void led_trigger_unregister(struct led_trigger *trigger);
void led_trigger_register_simple(const char *name, struct led_trigger **trigger);
void led_trigger_unregister_simple(struct led_trigger *trigger);
void led_trigger_event(struct led_trigger *trigger, enum led_brightness event);
void led_trigger_blink_oneshot(struct led_trigger *trigger, unsigned long delay_on,
			       unsigned long delay_off, int invert);

#define DEFINE_LED_TRIGGER(name)	static struct led_trigger *name;
#define DEFINE_LED_TRIGGER_GLOBAL(name)	struct led_trigger *name;

#endif
