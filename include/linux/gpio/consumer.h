/* GPIO lines by descriptor. */
#ifndef _LINUX_GPIO_CONSUMER_H
#define _LINUX_GPIO_CONSUMER_H

#include <linux/bits.h>

struct device;

struct gpio_desc { /* private */ };

enum gpiod_flags {
	GPIOD_ASIS = 0,
	GPIOD_IN = 0x1,
	GPIOD_OUT_LOW = 0x3,
	GPIOD_OUT_HIGH = 0x7,
};

#define GPIOD_OUT_LOW_OPEN_DRAIN	__kmod_unsupported("open-drain GPIO lines")
#define GPIOD_OUT_HIGH_OPEN_DRAIN	__kmod_unsupported("open-drain GPIO lines")

__must_check struct gpio_desc *gpiod_get(struct device *dev, const char *con_id,
					 enum gpiod_flags flags);
__must_check struct gpio_desc *gpiod_get_index(struct device *dev, const char *con_id,
					       unsigned int idx, enum gpiod_flags flags);
__must_check struct gpio_desc *gpiod_get_optional(struct device *dev, const char *con_id,
						  enum gpiod_flags flags);
__must_check struct gpio_desc *gpiod_get_index_optional(struct device *dev, const char *con_id,
							unsigned int index, enum gpiod_flags flags);
void gpiod_put(struct gpio_desc *desc);
__must_check struct gpio_desc *devm_gpiod_get(struct device *dev, const char *con_id,
					      enum gpiod_flags flags);
__must_check struct gpio_desc *devm_gpiod_get_index(struct device *dev, const char *con_id,
						    unsigned int idx, enum gpiod_flags flags);
__must_check struct gpio_desc *devm_gpiod_get_optional(struct device *dev, const char *con_id,
						       enum gpiod_flags flags);
void devm_gpiod_put(struct device *dev, struct gpio_desc *desc);
int gpiod_get_direction(struct gpio_desc *desc);
int gpiod_direction_input(struct gpio_desc *desc);
int gpiod_direction_output(struct gpio_desc *desc, int value);
int gpiod_direction_output_raw(struct gpio_desc *desc, int value);
int gpiod_get_value(const struct gpio_desc *desc);
int gpiod_set_value(struct gpio_desc *desc, int value);
int gpiod_get_raw_value(const struct gpio_desc *desc);
int gpiod_set_raw_value(struct gpio_desc *desc, int value);
int gpiod_get_value_cansleep(const struct gpio_desc *desc);
int gpiod_set_value_cansleep(struct gpio_desc *desc, int value);
int gpiod_get_raw_value_cansleep(const struct gpio_desc *desc);
int gpiod_set_raw_value_cansleep(struct gpio_desc *desc, int value);
int gpiod_set_debounce(struct gpio_desc *desc, unsigned int debounce);
void gpiod_toggle_active_low(struct gpio_desc *desc);
int gpiod_is_active_low(const struct gpio_desc *desc);
int gpiod_cansleep(const struct gpio_desc *desc);
int gpiod_to_irq(const struct gpio_desc *desc);
struct gpio_desc *gpio_to_desc(unsigned int gpio);
int desc_to_gpio(const struct gpio_desc *desc);

#endif
