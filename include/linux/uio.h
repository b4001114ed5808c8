/* Copying through an iterator over a process's buffer. */
#ifndef _LINUX_UIO_H
#define _LINUX_UIO_H

#include <linux/mm_types.h>

struct iov_iter {
	bool data_source;
	void __user *ubuf;
	size_t count;
};

void iov_iter_advance(struct iov_iter *i, size_t bytes);
__must_check size_t copy_to_iter(const void *addr, size_t bytes, struct iov_iter *i);
__must_check size_t copy_from_iter(void *addr, size_t bytes, struct iov_iter *i);
__must_check bool copy_to_iter_full(const void *addr, size_t bytes, struct iov_iter *i);
__must_check bool copy_from_iter_full(void *addr, size_t bytes, struct iov_iter *i);
size_t iov_iter_zero(size_t bytes, struct iov_iter *);
unsigned char iov_iter_rw(const struct iov_iter *i);
size_t iov_iter_count(const struct iov_iter *i);

#endif
