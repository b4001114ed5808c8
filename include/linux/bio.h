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

#define __bio_ask(type, name, source) __kmod_call(type, name, __kmod_typed(const struct bio *, source))

#define bio_data_dir(source)	__bio_ask(int, "bio_data_dir", source)
#define bio_sectors(source)	__bio_ask(unsigned int, "bio_sectors", source)
#define bio_end_sector(source)	__bio_ask(sector_t, "bio_end_sector", source)
#define bio_iovec(source)	__bio_ask(struct bio_vec, "bio_iovec", source)
#define bio_page(source)	__bio_ask(struct page *, "bio_page", source)
#define bio_offset(source)	__bio_ask(unsigned int, "bio_offset", source)

#define bio_iter_iovec(source, iter) \
	__kmod_call(struct bio_vec, "bio_iter_iovec", __kmod_typed(const struct bio *, source), iter)
#define bio_iter_page(source, iter)	(bio_iter_iovec(source, iter).bv_page)
#define bio_iter_len(source, iter)	(bio_iter_iovec(source, iter).bv_len)
#define bio_iter_offset(source, iter)	(bio_iter_iovec(source, iter).bv_offset)

/* The kernel's walk `name` sets `vector` and `*iter` at each turn. */
#define __for_each_vector(name, vector, source, iter) \
	for (void *__vectors = __kmod_call(void *, name, __kmod_typed(struct bio_vec *, &(vector)), \
					   source, iter); \
	     __kmod_next(void *, __vectors);)
#define __for_each_bio_vector(name, vector, source, iter) \
	__for_each_vector(name, vector, __kmod_typed(const struct bio *, source), \
			  __kmod_typed(struct bvec_iter *, &(iter)))

#define bio_for_each_segment(vector, source, iter) \
	__for_each_bio_vector("bio_for_each_segment", vector, source, iter)
#define bio_for_each_bvec(vector, source, iter) \
	__for_each_bio_vector("bio_for_each_bvec", vector, source, iter)

#define BIO_EMPTY_LIST			{ .head = NULL }
#define bio_list_for_each(each, list)	for ((each) = (list)->head; (each); (each) = (each)->bi_next)

static inline struct bio *bio_list_peek(struct bio_list *list)
{
	return list->head;
}

#endif
