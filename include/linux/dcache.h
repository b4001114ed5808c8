/* Directory entries. */
#ifndef _LINUX_DCACHE_H
#define _LINUX_DCACHE_H

#include <linux/hash.h>
#include <linux/rculist.h>
#include <linux/seqlock.h>
#include <linux/stringhash.h>
#include <linux/wait.h>

struct inode;

struct qstr {
	u32 len;
	const unsigned char *name;
};

struct dentry {
	struct dentry *d_parent;
	struct qstr d_name;
	struct inode *d_inode;
	unsigned char d_iname[40];
};

struct dentry *dget(struct dentry *dentry);
void dput(struct dentry *);
struct inode *d_inode(const struct dentry *dentry);

#endif
