/* GPIO lines by number. */
#ifndef _LINUX_GPIO_H
#define _LINUX_GPIO_H

#include <linux/gpio/consumer.h>

#define GPIOF_IN		0x1
#define GPIOF_OUT_INIT_LOW	0
#define GPIOF_OUT_INIT_HIGH	0x2
#define GPIOF_ACTIVE_LOW	0x4

struct device;

struct gpio {
	unsigned int gpio;
	unsigned long flags;
	const char *label;
};

bool gpio_is_valid(int number);
int gpio_request(unsigned int gpio, const char *label);
void gpio_free(unsigned int gpio);
int gpio_direction_input(unsigned int gpio);
int gpio_direction_output(unsigned int gpio, int value);
int gpio_get_value_cansleep(unsigned int gpio);
void gpio_set_value_cansleep(unsigned int gpio, int value);
int gpio_get_value(unsigned int gpio);
void gpio_set_value(unsigned int gpio, int value);
int gpio_to_irq(unsigned int gpio);
int gpio_request_one(unsigned int gpio, unsigned long flags, const char *label);

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
int gpio_set_debounce(unsigned int gpio, unsigned int debounce);
#define gpio_export(gpio, may_change) (__kmod_unsupported("/sys/class/gpio"), 0)
#define gpio_unexport(gpio) __kmod_unsupported("/sys/class/gpio")
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
int gpio_request_array(const struct gpio *array, size_t num);
void gpio_free_array(const struct gpio *array, size_t num);
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#define GPIOF_DIR_IN GPIOF_IN
#define GPIOF_DIR_OUT 0
#endif

int devm_gpio_request(struct device *dev, unsigned int gpio, const char *label);
int devm_gpio_request_one(struct device *dev, unsigned int gpio, unsigned long flags,
			  const char *label);

#endif
