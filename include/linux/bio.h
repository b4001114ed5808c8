/* Block I/O: building a bio, walking it and ending it. */
#ifndef _LINUX_BIO_H
#define _LINUX_BIO_H

#include <linux/blk_types.h>
#include <linux/mempool.h>

#define BIO_MAX_VECS	256U

struct bio_list {
	struct bio *head;
	struct bio *tail;
};

bool bio_has_data(struct bio *bio);
void *bio_data(struct bio *bio);
void bio_advance_iter(const struct bio *bio, struct bvec_iter *iter, unsigned int bytes);
void bio_advance(struct bio *bio, unsigned int nbytes);
unsigned int bio_segments(struct bio *bio);
void bio_put(struct bio *);
struct bio *bio_alloc(struct block_device *bdev, unsigned short nr_vecs, blk_opf_t opf,
		      gfp_t gfp_mask);
void submit_bio(struct bio *bio);
void bio_endio(struct bio *);
void bio_io_error(struct bio *bio);
int submit_bio_wait(struct bio *bio);
__must_check int bio_add_page(struct bio *bio, struct page *page, unsigned int len,
			      unsigned int off);
void zero_fill_bio(struct bio *bio);
void bio_set_dev(struct bio *bio, struct block_device *bdev);
int bio_list_empty(const struct bio_list *bl);
void bio_list_init(struct bio_list *bl);
void bio_list_add(struct bio_list *bl, struct bio *bio);
struct bio *bio_list_pop(struct bio_list *bl);

#endif
