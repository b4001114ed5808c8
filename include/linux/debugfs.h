/* Files for debugging, under /sys/kernel/debug. */
#ifndef _LINUX_DEBUGFS_H
#define _LINUX_DEBUGFS_H

#include <linux/seq_file.h>

struct device;

struct debugfs_blob_wrapper {
	void *data;
	unsigned long size;
};

struct debugfs_reg32 {
	char *name;
	unsigned long offset;
};

struct debugfs_regset32 {
	const struct debugfs_reg32 *regs;
	int nregs;
	void __iomem *base;
	struct device *dev;
};

struct debugfs_u32_array {
	u32 *array;
	u32 n_elements;
};

struct debugfs_cancellation {
	struct list_head list;
	void (*cancel)(struct dentry *, void *);
	void *cancel_data;
};

struct dentry *debugfs_lookup(const char *name, struct dentry *parent);
struct dentry *debugfs_create_file(const char *name, umode_t mode, struct dentry *parent,
				   void *data, const struct file_operations *fops);
struct dentry *debugfs_create_file_unsafe(const char *name, umode_t mode, struct dentry *parent,
					  void *data, const struct file_operations *fops);
void debugfs_create_file_size(const char *name, umode_t mode, struct dentry *parent, void *data,
			      const struct file_operations *fops, loff_t file_size);
struct dentry *debugfs_create_dir(const char *name, struct dentry *parent);
struct dentry *debugfs_create_symlink(const char *name, struct dentry *parent, const char *dest);
void debugfs_remove(struct dentry *dentry);
void debugfs_lookup_and_remove(const char *name, struct dentry *parent);
void debugfs_remove_recursive(struct dentry *dentry);
const struct file_operations *debugfs_real_fops(const struct file *filp);
int debugfs_file_get(struct dentry *dentry);
void debugfs_file_put(struct dentry *dentry);
ssize_t debugfs_attr_read(struct file *file, char __user *buf, size_t len, loff_t *ppos);
ssize_t debugfs_attr_write(struct file *file, const char __user *buf, size_t len, loff_t *ppos);
ssize_t debugfs_attr_write_signed(struct file *file, const char __user *buf, size_t len,
				  loff_t *ppos);
struct dentry *debugfs_rename(struct dentry *old_dir, struct dentry *old_dentry,
			      struct dentry *new_dir, const char *new_name);
void debugfs_create_u8(const char *name, umode_t mode, struct dentry *parent, u8 *value);
void debugfs_create_u16(const char *name, umode_t mode, struct dentry *parent, u16 *value);
void debugfs_create_u32(const char *name, umode_t mode, struct dentry *parent, u32 *value);
void debugfs_create_u64(const char *name, umode_t mode, struct dentry *parent, u64 *value);
void debugfs_create_ulong(const char *name, umode_t mode, struct dentry *parent,
			  unsigned long *value);
void debugfs_create_x8(const char *name, umode_t mode, struct dentry *parent, u8 *value);
void debugfs_create_x16(const char *name, umode_t mode, struct dentry *parent, u16 *value);
void debugfs_create_x32(const char *name, umode_t mode, struct dentry *parent, u32 *value);
void debugfs_create_x64(const char *name, umode_t mode, struct dentry *parent, u64 *value);
void debugfs_create_size_t(const char *name, umode_t mode, struct dentry *parent, size_t *value);
void debugfs_create_atomic_t(const char *name, umode_t mode, struct dentry *parent,
			     atomic_t *value);
void debugfs_create_bool(const char *name, umode_t mode, struct dentry *parent, bool *value);
void debugfs_create_str(const char *name, umode_t mode, struct dentry *parent, char **value);
struct dentry *debugfs_create_blob(const char *name, umode_t mode, struct dentry *parent,
				   struct debugfs_blob_wrapper *blob);
void debugfs_create_regset32(const char *name, umode_t mode, struct dentry *parent,
			     struct debugfs_regset32 *regset);
void debugfs_print_regs32(struct seq_file *s, const struct debugfs_reg32 *regs, int nregs,
			  void __iomem *base, char *prefix);
void debugfs_create_u32_array(const char *name, umode_t mode, struct dentry *parent,
			      struct debugfs_u32_array *array);
void debugfs_create_devm_seqfile(struct device *dev, const char *name, struct dentry *parent,
				 int (*read_fn)(struct seq_file *s, void *data));
bool debugfs_initialized(void);
ssize_t debugfs_read_file_bool(struct file *file, char __user *user_buf, size_t count,
			       loff_t *ppos);
ssize_t debugfs_write_file_bool(struct file *file, const char __user *user_buf, size_t count,
				loff_t *ppos);
ssize_t debugfs_read_file_str(struct file *file, char __user *user_buf, size_t count, loff_t *ppos);
void debugfs_enter_cancellation(struct file *file, struct debugfs_cancellation *cancellation);
void debugfs_leave_cancellation(struct file *file, struct debugfs_cancellation *cancellation);
void debugfs_create_xul(const char *name, umode_t mode, struct dentry *parent,
			unsigned long *value);

#define DEFINE_DEBUGFS_ATTRIBUTE(fops, get, set, format) \
	__number_file_operations(fops, get, set, format, debugfs_attr_read, debugfs_attr_write)
#define DEFINE_DEBUGFS_ATTRIBUTE_SIGNED(fops, get, set, format) \
	__number_file_operations(fops, get, set, format, debugfs_attr_read, \
				 debugfs_attr_write_signed)

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 14, 0)
/* These gave the file that they made. */
#define __debugfs_giving_file(create, name, mode, parent, value) \
	({ \
		const char *__name = (name); \
		struct dentry *__parent = (parent); \
		create(__name, mode, __parent, value); \
		struct dentry *__file = debugfs_lookup(__name, __parent); \
		dput(__file); \
		__file ?: (struct dentry *)ERR_PTR(-ENOENT); \
	})
#define debugfs_create_bool(...) __debugfs_giving_file(debugfs_create_bool, __VA_ARGS__)
#define debugfs_create_ulong(...) __debugfs_giving_file(debugfs_create_ulong, __VA_ARGS__)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 7, 0)
#define debugfs_create_u32(...) __debugfs_giving_file(debugfs_create_u32, __VA_ARGS__)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 5, 0)
#define debugfs_create_u8(...) __debugfs_giving_file(debugfs_create_u8, __VA_ARGS__)
#define debugfs_create_u16(...) __debugfs_giving_file(debugfs_create_u16, __VA_ARGS__)
#define debugfs_create_u64(...) __debugfs_giving_file(debugfs_create_u64, __VA_ARGS__)
#define debugfs_create_x8(...) __debugfs_giving_file(debugfs_create_x8, __VA_ARGS__)
#define debugfs_create_x16(...) __debugfs_giving_file(debugfs_create_x16, __VA_ARGS__)
#define debugfs_create_x32(...) __debugfs_giving_file(debugfs_create_x32, __VA_ARGS__)
#define debugfs_create_x64(...) __debugfs_giving_file(debugfs_create_x64, __VA_ARGS__)
#define debugfs_create_size_t(...) __debugfs_giving_file(debugfs_create_size_t, __VA_ARGS__)
#define debugfs_create_atomic_t(...) __debugfs_giving_file(debugfs_create_atomic_t, __VA_ARGS__)
#endif

#endif
