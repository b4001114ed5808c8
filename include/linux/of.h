/* The device tree, which this machine has not. */
#ifndef _LINUX_OF_H
#define _LINUX_OF_H

#include <linux/kobject.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>

#define of_match_ptr(table) NULL

#endif
