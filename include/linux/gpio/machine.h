/* Tables that give a board's GPIO lines to its devices. */
#ifndef _LINUX_GPIO_MACHINE_H
#define _LINUX_GPIO_MACHINE_H

#include <linux/types.h>

enum gpio_lookup_flags {
	GPIO_ACTIVE_HIGH = 0,
	GPIO_ACTIVE_LOW = 0x1,
	GPIO_PERSISTENT = 0,
	GPIO_TRANSITORY = 0x8,
	GPIO_PULL_UP = 0x10,
	GPIO_PULL_DOWN = 0x20,
	GPIO_PULL_DISABLE = 0x40,
	GPIO_LOOKUP_FLAGS_DEFAULT = 0,
};

#define GPIO_OPEN_DRAIN		__kmod_unsupported("open-drain GPIO lines")
#define GPIO_OPEN_SOURCE	__kmod_unsupported("open-source GPIO lines")

struct gpiod_lookup {
	const char *key;
	u16 chip_hwnum;
	const char *con_id;
	unsigned int idx;
	unsigned long flags;
};

struct gpiod_lookup_table {
	struct list_head list;
	const char *dev_id;
	struct gpiod_lookup table[];
};

void gpiod_add_lookup_table(struct gpiod_lookup_table *table);
void gpiod_remove_lookup_table(struct gpiod_lookup_table *table);

#define GPIO_LOOKUP_IDX(chip, line, job, index, polarity) \
	((struct gpiod_lookup){ chip, line, job, index, polarity })
#define GPIO_LOOKUP(chip, line, job, polarity)	GPIO_LOOKUP_IDX(chip, line, job, 0, polarity)

#endif
