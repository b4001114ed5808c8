/* Files whose text is made a record at a time. */
#ifndef _LINUX_SEQ_FILE_H
#define _LINUX_SEQ_FILE_H

#include <linux/fs.h>
#include <linux/string_helpers.h>

#define SEQ_SKIP	1
#define SEQ_START_TOKEN	((void *)1)

struct iov_iter;
struct seq_operations;

struct seq_file {
	char *buf;
	size_t size;
	size_t count;
	size_t pad_until;
	loff_t index;
	const struct seq_operations *op;
	const struct file *file;
	void *private;
};

struct seq_operations {
	void *(*start)(struct seq_file *m, loff_t *pos);
	void (*stop)(struct seq_file *m, void *v);
	void *(*next)(struct seq_file *m, void *v, loff_t *pos);
	int (*show)(struct seq_file *m, void *v);
};

bool seq_has_overflowed(struct seq_file *m);
size_t seq_get_buf(struct seq_file *m, char **bufp);
void seq_commit(struct seq_file *m, int num);
void seq_setwidth(struct seq_file *m, size_t size);
void seq_pad(struct seq_file *m, char c);
int seq_open(struct file *, const struct seq_operations *);
ssize_t seq_read(struct file *, char __user *, size_t, loff_t *);
ssize_t seq_read_iter(struct kiocb *iocb, struct iov_iter *iter);
loff_t seq_lseek(struct file *, loff_t, int);
int seq_release(struct inode *, struct file *);
int seq_write(struct seq_file *seq, const void *data, size_t len);
__printf(2, 0) void seq_vprintf(struct seq_file *m, const char *fmt, va_list args);
__printf(2, 3) void seq_printf(struct seq_file *m, const char *fmt, ...);
void seq_putc(struct seq_file *m, char c);
void seq_puts(struct seq_file *m, const char *s);
void seq_put_decimal_ull_width(struct seq_file *m, const char *delimiter, unsigned long long num,
			       unsigned int width);
void seq_put_decimal_ull(struct seq_file *m, const char *delimiter, unsigned long long num);
void seq_put_decimal_ll(struct seq_file *m, const char *delimiter, long long num);
void seq_put_hex_ll(struct seq_file *m, const char *delimiter, unsigned long long v,
		    unsigned int width);
void seq_escape_mem(struct seq_file *m, const char *src, size_t len, unsigned int flags,
		    const char *esc);
void seq_escape_str(struct seq_file *m, const char *src, unsigned int flags, const char *esc);
void seq_escape(struct seq_file *m, const char *s, const char *esc);
void seq_hex_dump(struct seq_file *m, const char *prefix_str, int prefix_type, int rowsize,
		  int groupsize, const void *buf, size_t len, bool ascii);
int seq_path(struct seq_file *, const struct path *, const char *);
int seq_file_path(struct seq_file *, struct file *, const char *);
int single_open(struct file *, int (*)(struct seq_file *, void *), void *);
int single_open_size(struct file *, int (*)(struct seq_file *, void *), void *, size_t);
int single_release(struct inode *, struct file *);
void *__seq_open_private(struct file *, const struct seq_operations *, int);
int seq_open_private(struct file *, const struct seq_operations *, int);
int seq_release_private(struct inode *, struct file *);
struct list_head *seq_list_start(struct list_head *head, loff_t pos);
struct list_head *seq_list_start_head(struct list_head *head, loff_t pos);
struct list_head *seq_list_next(void *v, struct list_head *head, loff_t *ppos);
struct list_head *seq_list_start_rcu(struct list_head *head, loff_t pos);
struct list_head *seq_list_start_head_rcu(struct list_head *head, loff_t pos);
struct list_head *seq_list_next_rcu(void *v, struct list_head *head, loff_t *ppos);
struct hlist_node *seq_hlist_start(struct hlist_head *head, loff_t pos);
struct hlist_node *seq_hlist_start_head(struct hlist_head *head, loff_t pos);
struct hlist_node *seq_hlist_next(void *v, struct hlist_head *head, loff_t *ppos);
struct hlist_node *seq_hlist_start_rcu(struct hlist_head *head, loff_t pos);
struct hlist_node *seq_hlist_start_head_rcu(struct hlist_head *head, loff_t pos);
struct hlist_node *seq_hlist_next_rcu(void *v, struct hlist_head *head, loff_t *ppos);

#define __define_single_open(opener, show) \
	static int opener(struct inode *inode, struct file *file) \
	{ \
		return single_open(file, show, inode->i_private); \
	}
#define __define_seq_fops(fops, ...) \
	static const struct file_operations fops = { \
		.owner = THIS_MODULE, .llseek = seq_lseek, .read = seq_read, __VA_ARGS__ \
	}

#define DEFINE_SHOW_ATTRIBUTE(name) \
	__define_single_open(name##_open, name##_show) \
	__define_seq_fops(name##_fops, .open = name##_open, .release = single_release)

#define DEFINE_SHOW_STORE_ATTRIBUTE(name) \
	__define_single_open(name##_open, name##_show) \
	__define_seq_fops(name##_fops, .open = name##_open, .release = single_release, \
			  .write = name##_write)

#define DEFINE_SEQ_ATTRIBUTE(name) \
	static int name##_open(struct inode *inode, struct file *file) \
	{ \
		int error = seq_open(file, &name##_sops); \
		if (error) \
			return error; \
		((struct seq_file *)file->private_data)->private = inode->i_private; \
		return 0; \
	} \
	__define_seq_fops(name##_fops, .open = name##_open, .release = seq_release)

#define DEFINE_PROC_SHOW_ATTRIBUTE(name) \
	__define_single_open(name##_open, name##_show) \
	static const struct proc_ops name##_proc_ops = { \
		.proc_lseek = seq_lseek, \
		.proc_read = seq_read, \
		.proc_open = name##_open, \
		.proc_release = single_release, \
	}

#endif
