/* Files with no name, for a driver to hand out as descriptors. */
#ifndef _LINUX_ANON_INODES_H
#define _LINUX_ANON_INODES_H

#include <linux/types.h>

struct file_operations;

int anon_inode_getfd(const char *name, const struct file_operations *fops, void *data, int flags);

#endif
