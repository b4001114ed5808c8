/* Files, inodes, their operations, and device numbers. */
#ifndef _LINUX_FS_H
#define _LINUX_FS_H

#include <linux/dcache.h>
#include <linux/fcntl.h>
#include <linux/kdev_t.h>
#include <linux/path.h>
#include <linux/sched/signal.h>
#include <linux/semaphore.h>
#include <linux/slab.h>
#include <linux/uuid.h>
#include <linux/wait_bit.h>
#include <linux/xarray.h>

#define SEEK_SET	0
#define SEEK_CUR	1
#define SEEK_END	2
#define SEEK_DATA	3
#define SEEK_HOLE	4

#define BLKROSET	0x125dU
#define BLKROGET	0x125eU
#define BLKRRPART	0x125fU
#define BLKGETSIZE	0x1260U
#define BLKFLSBUF	0x1261U
#define BLKSECTGET	0x1267U
#define BLKSSZGET	0x1268U
#define BLKBSZGET	0x80081270UL
#define BLKBSZSET	0x40081271UL
#define BLKGETSIZE64	0x80081272UL
#define BLKDISCARD	0x1277U
#define BLKIOMIN	0x1278U
#define BLKIOOPT	0x1279U
#define BLKPBSZGET	0x127bU
#define BLKROTATIONAL	0x127eU

#define FMODE_READ	((fmode_t)0x1)
#define FMODE_WRITE	((fmode_t)0x2)
#define FMODE_LSEEK	((fmode_t)0x4)
#define FMODE_PREAD	((fmode_t)0x8)
#define FMODE_PWRITE	((fmode_t)0x10)
#define FMODE_STREAM	((fmode_t)0x200000)

#define IOCB_NOWAIT	0x8
#define IOCB_APPEND	0x10

struct cdev;
struct dir_context;
struct file;
struct file_lease;
struct file_lock;
struct file_operations;
struct io_comp_batch;
struct io_uring_cmd;
struct iov_iter;
struct kobject;
struct module;
struct pipe_inode_info;
struct poll_table_struct;
struct seq_file;

struct kiocb {
	struct file *ki_filp;
	loff_t ki_pos;
	int ki_flags;
};

struct inode {
	umode_t i_mode;
	dev_t i_rdev;
	loff_t i_size;
	const struct file_operations *i_fop;
	struct cdev *i_cdev;
	void *i_private;
};

struct file {
	fmode_t f_mode;
	const struct file_operations *f_op;
	void *private_data;
	struct inode *f_inode;
	unsigned int f_flags;
	struct path f_path;
	loff_t f_pos;
};

typedef void *fl_owner_t;

struct fasync_struct { /* private */ };

typedef unsigned int fop_flags_t;

struct file_operations {
	struct module *owner;
	fop_flags_t fop_flags;
	loff_t (*llseek)(struct file *, loff_t, int);
	ssize_t (*read)(struct file *, char __user *, size_t, loff_t *);
	ssize_t (*write)(struct file *, const char __user *, size_t, loff_t *);
	ssize_t (*read_iter)(struct kiocb *, struct iov_iter *);
	ssize_t (*write_iter)(struct kiocb *, struct iov_iter *);
	int (*iopoll)(struct kiocb *kiocb, struct io_comp_batch *, unsigned int flags);
	int (*iterate_shared)(struct file *, struct dir_context *);
	__poll_t (*poll)(struct file *, struct poll_table_struct *);
	long (*unlocked_ioctl)(struct file *, unsigned int, unsigned long);
	long (*compat_ioctl)(struct file *, unsigned int, unsigned long);
	int (*mmap)(struct file *, struct vm_area_struct *);
	int (*open)(struct inode *, struct file *);
	int (*flush)(struct file *, fl_owner_t id);
	int (*release)(struct inode *, struct file *);
	int (*fsync)(struct file *, loff_t, loff_t, int datasync);
	int (*fasync)(int, struct file *, int);
	int (*lock)(struct file *, int, struct file_lock *);
	unsigned long (*get_unmapped_area)(struct file *, unsigned long, unsigned long,
					   unsigned long, unsigned long);
	int (*check_flags)(int);
	int (*flock)(struct file *, int, struct file_lock *);
	ssize_t (*splice_write)(struct pipe_inode_info *, struct file *, loff_t *, size_t,
				unsigned int);
	ssize_t (*splice_read)(struct file *, loff_t *, struct pipe_inode_info *, size_t,
			       unsigned int);
	void (*splice_eof)(struct file *file);
	int (*setlease)(struct file *, int, struct file_lease **, void **);
	long (*fallocate)(struct file *file, int mode, loff_t offset, loff_t len);
	void (*show_fdinfo)(struct seq_file *m, struct file *f);
	ssize_t (*copy_file_range)(struct file *, loff_t, struct file *, loff_t, size_t,
				   unsigned int);
	loff_t (*remap_file_range)(struct file *file_in, loff_t pos_in, struct file *file_out,
				   loff_t pos_out, loff_t len, unsigned int remap_flags);
	int (*fadvise)(struct file *, loff_t, loff_t, int);
	int (*uring_cmd)(struct io_uring_cmd *ioucmd, unsigned int issue_flags);
	int (*uring_cmd_iopoll)(struct io_uring_cmd *, struct io_comp_batch *,
				unsigned int poll_flags);
};

struct filename {
	const char *name;
	const char __user *uptr;
};

extern struct kobject *fs_kobj;

loff_t i_size_read(const struct inode *inode);
void i_size_write(struct inode *inode, loff_t i_size);
unsigned int iminor(const struct inode *inode);
unsigned int imajor(const struct inode *inode);
struct inode *file_inode(const struct file *f);
int fasync_helper(int, struct file *, int, struct fasync_struct **);
void kill_fasync(struct fasync_struct **, int, int);
long compat_ptr_ioctl(struct file *file, unsigned int cmd, unsigned long arg);
int alloc_chrdev_region(dev_t *, unsigned int, unsigned int, const char *);
int register_chrdev_region(dev_t, unsigned int, const char *);
int __register_chrdev(unsigned int major, unsigned int baseminor, unsigned int count,
		      const char *name, const struct file_operations *fops);
void __unregister_chrdev(unsigned int major, unsigned int baseminor, unsigned int count,
			 const char *name);
void unregister_chrdev_region(dev_t, unsigned int);
int register_chrdev(unsigned int major, const char *name, const struct file_operations *fops);
void unregister_chrdev(unsigned int major, const char *name);
loff_t default_llseek(struct file *file, loff_t offset, int whence);
loff_t noop_llseek(struct file *file, loff_t offset, int whence);
loff_t generic_file_llseek(struct file *file, loff_t offset, int whence);
loff_t generic_file_llseek_size(struct file *file, loff_t offset, int whence, loff_t maxsize,
				loff_t eof);
loff_t fixed_size_llseek(struct file *file, loff_t offset, int whence, loff_t size);
loff_t no_seek_end_llseek_size(struct file *, loff_t, int, loff_t);
loff_t no_seek_end_llseek(struct file *, loff_t, int);

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#define no_llseek NULL
#endif

int nonseekable_open(struct inode *inode, struct file *filp);
int stream_open(struct inode *inode, struct file *filp);
int simple_open(struct inode *inode, struct file *file);
ssize_t simple_read_from_buffer(void __user *to, size_t count, loff_t *ppos, const void *from,
				size_t available);
ssize_t simple_write_to_buffer(void *to, size_t available, loff_t *ppos, const void __user *from,
			       size_t count);
int simple_attr_open(struct inode *inode, struct file *file, int (*get)(void *, u64 *),
		int (*set)(void *, u64), const char *fmt);
int simple_attr_release(struct inode *inode, struct file *file);
ssize_t simple_attr_read(struct file *file, char __user *buf, size_t len, loff_t *ppos);
ssize_t simple_attr_write(struct file *file, const char __user *buf, size_t len, loff_t *ppos);
ssize_t simple_attr_write_signed(struct file *file, const char __user *buf, size_t len,
				 loff_t *ppos);

struct dentry *file_dentry(const struct file *file);

/* The operations of a file that holds one number. */
#define __number_file_operations(fops, getter, setter, format, reader, writer) \
	static int fops##_open(struct inode *inode, struct file *file) \
	{ \
		return simple_attr_open(inode, file, getter, setter, format); \
	} \
	static const struct file_operations fops = { \
		.owner = THIS_MODULE, \
		.read = reader, \
		.write = writer, \
		.open = fops##_open, \
		.release = simple_attr_release, \
	}
#define DEFINE_SIMPLE_ATTRIBUTE(fops, get, set, format) \
	__number_file_operations(fops, get, set, format, simple_attr_read, simple_attr_write)
#define DEFINE_SIMPLE_ATTRIBUTE_SIGNED(fops, get, set, format) \
	__number_file_operations(fops, get, set, format, simple_attr_read, simple_attr_write_signed)

bool is_sync_kiocb(struct kiocb *iocb);
ssize_t generic_file_read_iter(struct kiocb *iocb, struct iov_iter *to);
ssize_t generic_file_write_iter(struct kiocb *iocb, struct iov_iter *from);

#endif
