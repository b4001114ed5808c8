/* Where an open file is. */
#ifndef _LINUX_PATH_H
#define _LINUX_PATH_H

struct dentry;

struct path {
	struct dentry *dentry;
};

#endif
