/* Words for a boolean. */
#ifndef _LINUX_STRING_CHOICES_H
#define _LINUX_STRING_CHOICES_H

#include <linux/types.h>

const char *str_enable_disable(bool v);
const char *str_enabled_disabled(bool v);
const char *str_high_low(bool v);
const char *str_read_write(bool v);
const char *str_on_off(bool v);
const char *str_yes_no(bool v);
const char *str_true_false(bool v);
const char *str_plural(size_t num);

#endif
