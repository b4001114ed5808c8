/* Arithmetic for ring buffers. */
#ifndef _LINUX_CIRC_BUF_H
#define _LINUX_CIRC_BUF_H

struct circ_buf {
	char *buf;
	int head;
	int tail;
};

/* `size` is a power of two. One place is always left empty, so that full differs from empty. */
#define CIRC_CNT(head, tail, size) (((head) - (tail)) & ((size) - 1))
#define CIRC_SPACE(head, tail, size) (((tail) - (head) - 1) & ((size) - 1))

/* As those, but only as far as the end of the buffer. */
#define CIRC_CNT_TO_END(head, tail, size) \
	__kmod_call(int, "CIRC_CNT_TO_END", (int)(head), (int)(tail), (int)(size))
#define CIRC_SPACE_TO_END(head, tail, size) \
	__kmod_call(int, "CIRC_SPACE_TO_END", (int)(head), (int)(tail), (int)(size))

#endif
