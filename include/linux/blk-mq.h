/* Block drivers that take requests from hardware queues. */
#ifndef _LINUX_BLK_MQ_H
#define _LINUX_BLK_MQ_H

#include <linux/blkdev.h>
#include <linux/scatterlist.h>

#define BLK_MQ_MAX_DEPTH	10240

struct blk_mq_hw_ctx;
struct blk_mq_ops;
struct io_comp_batch;
struct rq_list;
struct seq_file;

struct request {
	struct request_queue *q;
	struct blk_mq_hw_ctx *mq_hctx;
	blk_opf_t cmd_flags;
	int tag;
	unsigned int __data_len;
	sector_t __sector;
	struct bio *bio;
	struct block_device *part;
};

enum blk_eh_timer_return {
	BLK_EH_DONE = 0,
	BLK_EH_RESET_TIMER = 1,
};

struct blk_mq_hw_ctx {
	struct request_queue *queue;
	void *driver_data;
	unsigned int queue_num;
};

struct blk_mq_tag_set {
	const struct blk_mq_ops *ops;
	unsigned int nr_maps;
	unsigned int nr_hw_queues;
	unsigned int queue_depth;
	unsigned int reserved_tags;
	unsigned int cmd_size;
	int numa_node;
	unsigned int timeout;
	unsigned int flags;
	void *driver_data;
};

struct blk_mq_queue_data {
	struct request *rq;
	bool last;
};

struct blk_mq_ops {
	blk_status_t (*queue_rq)(struct blk_mq_hw_ctx *, const struct blk_mq_queue_data *);
	void (*commit_rqs)(struct blk_mq_hw_ctx *);
	void (*queue_rqs)(struct rq_list *rqlist);
	int (*get_budget)(struct request_queue *);
	void (*put_budget)(struct request_queue *, int);
	void (*set_rq_budget_token)(struct request *, int);
	int (*get_rq_budget_token)(struct request *);
	enum blk_eh_timer_return (*timeout)(struct request *);
	int (*poll)(struct blk_mq_hw_ctx *, struct io_comp_batch *);
	void (*complete)(struct request *);
	int (*init_hctx)(struct blk_mq_hw_ctx *, void *, unsigned int);
	void (*exit_hctx)(struct blk_mq_hw_ctx *, unsigned int);
	int (*init_request)(struct blk_mq_tag_set *set, struct request *, unsigned int,
			    unsigned int);
	void (*exit_request)(struct blk_mq_tag_set *set, struct request *, unsigned int);
	void (*cleanup_rq)(struct request *);
	bool (*busy)(struct request_queue *);
	void (*map_queues)(struct blk_mq_tag_set *set);
	void (*show_rq)(struct seq_file *m, struct request *rq);
};

enum {
	BLK_MQ_F_SHOULD_MERGE = 0x1,
	BLK_MQ_F_BLOCKING = 0x10,
};

struct req_iterator {
	struct bvec_iter iter;
	struct bio *bio;
};

enum req_op req_op(const struct request *req);
bool blk_rq_is_passthrough(struct request *rq);
int blk_mq_alloc_tag_set(struct blk_mq_tag_set *set);
int blk_mq_alloc_sq_tag_set(struct blk_mq_tag_set *set, const struct blk_mq_ops *ops,
			    unsigned int queue_depth, unsigned int set_flags);
void blk_mq_free_tag_set(struct blk_mq_tag_set *set);
int blk_mq_request_started(struct request *rq);
void blk_mq_start_request(struct request *rq);
void blk_mq_end_request(struct request *rq, blk_status_t error);
void __blk_mq_end_request(struct request *rq, blk_status_t error);
void blk_mq_complete_request(struct request *rq);
void blk_mq_stop_hw_queues(struct request_queue *q);
void blk_mq_start_hw_queues(struct request_queue *q);
void blk_mq_start_stopped_hw_queues(struct request_queue *q, bool async);
struct request *blk_mq_rq_from_pdu(void *pdu);
void *blk_mq_rq_to_pdu(struct request *rq);
sector_t blk_rq_pos(const struct request *rq);
unsigned int blk_rq_bytes(const struct request *rq);
int blk_rq_cur_bytes(const struct request *rq);
unsigned int blk_rq_sectors(const struct request *rq);
unsigned int blk_rq_cur_sectors(const struct request *rq);
bool blk_update_request(struct request *rq, blk_status_t error, unsigned int nr_bytes);

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0)
#define blk_mq_alloc_disk(set, queuedata) \
	__kmod_call(struct gendisk *, "blk_mq_alloc_disk", __kmod_typed(struct blk_mq_tag_set *, set), \
		    NULL, __kmod_typed(void *, queuedata))
#else
#define blk_mq_alloc_disk(set, limits, queuedata) \
	__kmod_call(struct gendisk *, "blk_mq_alloc_disk", __kmod_typed(struct blk_mq_tag_set *, set), \
		    __kmod_typed(struct queue_limits *, limits), __kmod_typed(void *, queuedata))
#endif

#define rq_data_dir(rq)	__kmod_call(int, "rq_data_dir", __kmod_typed(const struct request *, rq))

#define __for_each_request_vector(name, vector, rq, iter) \
	__for_each_vector(name, vector, __kmod_typed(const struct request *, rq), \
			  __kmod_typed(struct req_iterator *, &(iter)))

#define rq_for_each_segment(vector, rq, iter) \
	__for_each_request_vector("rq_for_each_segment", vector, rq, iter)
#define rq_for_each_bvec(vector, rq, iter) \
	__for_each_request_vector("rq_for_each_bvec", vector, rq, iter)

/* A request here has one bio. */
#define __rq_for_each_bio(each, rq)	for ((each) = (rq)->bio; (each); (each) = NULL)

static inline unsigned int blk_rq_payload_bytes(struct request *rq)
{
	return blk_rq_bytes(rq);
}

#endif
