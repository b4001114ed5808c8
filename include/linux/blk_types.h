/* What the block layer passes around. */
#ifndef _LINUX_BLK_TYPES_H
#define _LINUX_BLK_TYPES_H

#include <linux/bvec.h>
#include <linux/device.h>

#define SECTOR_SHIFT		9
#define SECTOR_SIZE		0x200
#define PAGE_SECTORS_SHIFT	3
#define PAGE_SECTORS		0x8

#define BLK_STS_OK		0
#define BLK_STS_NOTSUPP		((blk_status_t)1)
#define BLK_STS_TIMEOUT		((blk_status_t)2)
#define BLK_STS_NOSPC		((blk_status_t)3)
#define BLK_STS_TRANSPORT	((blk_status_t)4)
#define BLK_STS_TARGET		((blk_status_t)5)
#define BLK_STS_RESV_CONFLICT	((blk_status_t)6)
#define BLK_STS_MEDIUM		((blk_status_t)7)
#define BLK_STS_PROTECTION	((blk_status_t)8)
#define BLK_STS_RESOURCE	((blk_status_t)9)
#define BLK_STS_IOERR		((blk_status_t)10)
#define BLK_STS_AGAIN		((blk_status_t)12)
#define BLK_STS_DEV_RESOURCE	((blk_status_t)13)
#define BLK_STS_OFFLINE		((blk_status_t)16)
#define BLK_STS_DURATION_LIMIT	((blk_status_t)17)
#define BLK_STS_INVAL		((blk_status_t)19)

#define REQ_OP_MASK	((blk_opf_t)0xff)
#define REQ_SYNC	((blk_opf_t)0x800)
#define REQ_FUA		((blk_opf_t)0x20000)
#define REQ_PREFLUSH	((blk_opf_t)0x40000)

struct bio;
struct gendisk;
struct request_queue;

typedef void (bio_end_io_t)(struct bio *);

struct block_device {
	sector_t bd_start_sect;
	sector_t bd_nr_sectors;
	struct gendisk *bd_disk;
	struct request_queue *bd_queue;
	dev_t bd_dev;
};

typedef u8 blk_status_t;
typedef __u32 blk_opf_t;

struct bio {
	struct bio *bi_next;
	struct block_device *bi_bdev;
	blk_opf_t bi_opf;
	blk_status_t bi_status;
	struct bvec_iter bi_iter;
	bio_end_io_t *bi_end_io;
	void *bi_private;
	unsigned short bi_vcnt;
	unsigned short bi_max_vecs;
	struct bio_vec bi_io_vec[];
};

enum req_op {
	REQ_OP_READ = 0,
	REQ_OP_WRITE = 1,
	REQ_OP_FLUSH = 2,
	REQ_OP_DISCARD = 3,
	REQ_OP_SECURE_ERASE = 5,
	REQ_OP_ZONE_APPEND = 7,
	REQ_OP_WRITE_ZEROES = 9,
	REQ_OP_ZONE_OPEN = 11,
	REQ_OP_ZONE_CLOSE = 13,
	REQ_OP_ZONE_FINISH = 15,
	REQ_OP_ZONE_RESET = 17,
	REQ_OP_ZONE_RESET_ALL = 19,
	REQ_OP_DRV_IN = 34,
	REQ_OP_DRV_OUT = 35,
	REQ_OP_LAST = 36,
};

enum req_op bio_op(const struct bio *bio);
bool op_is_write(blk_opf_t op);

static inline bool op_is_flush(blk_opf_t op)
{
	return (op & REQ_PREFLUSH) || (op & REQ_FUA);
}

static inline bool op_is_discard(blk_opf_t op)
{
	return (enum req_op)(op & REQ_OP_MASK) == REQ_OP_DISCARD;
}

#endif
