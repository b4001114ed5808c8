/* Bitmaps of any length. */
#ifndef _LINUX_BITMAP_H
#define _LINUX_BITMAP_H

#include <linux/align.h>
#include <linux/bitops.h>
#include <linux/string.h>

unsigned long find_next_bit(const unsigned long *addr, unsigned long size, unsigned long offset);
unsigned long find_next_zero_bit(const unsigned long *addr, unsigned long size,
				 unsigned long offset);
unsigned long find_first_bit(const unsigned long *addr, unsigned long size);
unsigned long find_first_zero_bit(const unsigned long *addr, unsigned long size);
unsigned long find_last_bit(const unsigned long *addr, unsigned long size);
int bitmap_parselist(const char *buf, unsigned long *maskp, int nmaskbits);
unsigned long *bitmap_alloc(unsigned int nbits, gfp_t flags);
unsigned long *bitmap_zalloc(unsigned int nbits, gfp_t flags);
void bitmap_free(const unsigned long *bitmap);
unsigned long bitmap_find_next_zero_area(unsigned long *map, unsigned long size,
					 unsigned long start, unsigned int nr,
					 unsigned long align_mask);
void bitmap_zero(unsigned long *dst, unsigned int nbits);
void bitmap_fill(unsigned long *dst, unsigned int nbits);
void bitmap_copy(unsigned long *dst, const unsigned long *src, unsigned int nbits);
bool bitmap_and(unsigned long *dst, const unsigned long *src1, const unsigned long *src2,
		unsigned int nbits);
void bitmap_or(unsigned long *dst, const unsigned long *src1, const unsigned long *src2,
	       unsigned int nbits);
void bitmap_xor(unsigned long *dst, const unsigned long *src1, const unsigned long *src2,
		unsigned int nbits);
bool bitmap_andnot(unsigned long *dst, const unsigned long *src1, const unsigned long *src2,
		   unsigned int nbits);
void bitmap_complement(unsigned long *dst, const unsigned long *src, unsigned int nbits);
bool bitmap_equal(const unsigned long *src1, const unsigned long *src2, unsigned int nbits);
bool bitmap_intersects(const unsigned long *src1, const unsigned long *src2, unsigned int nbits);
bool bitmap_subset(const unsigned long *src1, const unsigned long *src2, unsigned int nbits);
bool bitmap_empty(const unsigned long *src, unsigned int nbits);
bool bitmap_full(const unsigned long *src, unsigned int nbits);
unsigned int bitmap_weight(const unsigned long *src, unsigned int nbits);
void bitmap_set(unsigned long *map, unsigned int start, unsigned int nbits);
void bitmap_clear(unsigned long *map, unsigned int start, unsigned int nbits);
void bitmap_shift_right(unsigned long *dst, const unsigned long *src, unsigned int shift,
			unsigned int nbits);
void bitmap_shift_left(unsigned long *dst, const unsigned long *src, unsigned int shift,
		       unsigned int nbits);

#define BITMAP_FIRST_WORD_MASK(start) GENMASK(63, (start) & 63)
#define BITMAP_LAST_WORD_MASK(nbits) GENMASK(((nbits) - 1) & 63, 0)
#define bitmap_size(nbits) (BITS_TO_LONGS(nbits) * sizeof(long))

#define __for_each_found(find, bit, first, addr, size) \
	for ((bit) = find(addr, size, first); (bit) < (size); (bit) = find(addr, size, (bit) + 1))
#define for_each_set_bit(bit, addr, size) __for_each_found(find_next_bit, bit, 0, addr, size)
#define for_each_clear_bit(bit, addr, size) __for_each_found(find_next_zero_bit, bit, 0, addr, size)
#define for_each_set_bit_from(bit, addr, size) __for_each_found(find_next_bit, bit, bit, addr, size)
#define for_each_clear_bit_from(bit, addr, size) \
	__for_each_found(find_next_zero_bit, bit, bit, addr, size)

/* The next set bit on a walk that begins at `start` and goes round once, after `done` places. */
static inline unsigned long __next_bit_round(const unsigned long *addr, unsigned long size,
					     unsigned long start, unsigned long done)
{
	for (; done < size; done++)
		if (test_bit((start + done) % size, addr))
			return (start + done) % size;
	return size;
}

#define find_next_bit_wrap(addr, size, start) __next_bit_round(addr, size, start, 0)
#define for_each_set_bit_wrap(bit, addr, size, start) \
	for ((bit) = find_next_bit_wrap(addr, size, start); (bit) < (size); \
	     (bit) = __next_bit_round(addr, size, start, ((bit) + (size) - (start)) % (size) + 1))

/* Each run of bits, from `first` up to but not including `end`. */
#define __for_each_run(find_first, find_end, first, end, addr, size) \
	for ((first) = find_first(addr, size, 0); \
	     (first) < (size) && ((end) = find_end(addr, size, first), true); \
	     (first) = find_first(addr, size, end))
#define for_each_set_bitrange(first, end, addr, size) \
	__for_each_run(find_next_bit, find_next_zero_bit, first, end, addr, size)
#define for_each_clear_bitrange(first, end, addr, size) \
	__for_each_run(find_next_zero_bit, find_next_bit, first, end, addr, size)

#endif
