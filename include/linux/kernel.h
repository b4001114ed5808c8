/* Odds and ends, and the headers that nearly all code needs. */
#ifndef _LINUX_KERNEL_H
#define _LINUX_KERNEL_H

#include <linux/align.h>
#include <linux/array_size.h>
#include <linux/container_of.h>
#include <linux/hex.h>
#include <linux/kstrtox.h>
#include <linux/log2.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/sprintf.h>
#include <linux/wordpart.h>

#define READ	0
#define WRITE	1

void might_sleep(void);
void might_sleep_if(bool condition);

#define u64_to_user_ptr(address) ((void __user *)(uintptr_t)(address))

#endif
