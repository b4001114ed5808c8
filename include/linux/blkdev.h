/* Disks, their queues and their operations. */
#ifndef _LINUX_BLKDEV_H
#define _LINUX_BLKDEV_H

#include <linux/bio.h>
#include <linux/file.h>

#define DISK_MAX_PARTS	256
#define DISK_NAME_LEN	32

#define BLK_OPEN_READ		((blk_mode_t)0x1)
#define BLK_OPEN_WRITE		((blk_mode_t)0x2)
#define BLK_OPEN_EXCL		((blk_mode_t)0x4)
#define BLK_OPEN_NDELAY		((blk_mode_t)0x8)
#define BLK_FEAT_WRITE_CACHE	((blk_features_t)0x1)
#define BLK_FEAT_ROTATIONAL	((blk_features_t)0x4)
#define BLK_FEAT_SYNCHRONOUS	((blk_features_t)0x40)

struct blk_holder_ops;
struct blk_zone;
struct block_device_operations;
struct hd_geometry;
struct io_comp_batch;
struct pr_ops;
struct request_queue;

enum {
	GENHD_FL_REMOVABLE = 0x1,
	GENHD_FL_NO_PART = 0x4,
};

typedef unsigned int blk_mode_t;

struct gendisk {
	int major;
	int first_minor;
	int minors;
	char disk_name[32];
	struct block_device *part0;
	const struct block_device_operations *fops;
	struct request_queue *queue;
	void *private_data;
	int flags;
};

typedef unsigned int blk_features_t;

struct queue_limits {
	blk_features_t features;
	unsigned int max_hw_sectors;
	unsigned int max_sectors;
	unsigned int max_segment_size;
	unsigned int physical_block_size;
	unsigned int logical_block_size;
	unsigned int io_min;
	unsigned int io_opt;
	unsigned int max_hw_discard_sectors;
	unsigned int max_write_zeroes_sectors;
	unsigned int discard_granularity;
	unsigned short max_segments;
	unsigned int dma_alignment;
};

typedef int (*report_zones_cb)(struct blk_zone *zone, unsigned int idx, void *data);

struct request_queue {
	void *queuedata;
	struct gendisk *disk;
	struct queue_limits limits;
};

enum blk_unique_id {
	BLK_UID_T10 = 1,
	BLK_UID_EUI64 = 2,
	BLK_UID_NAA = 3,
};

struct block_device_operations {
	void (*submit_bio)(struct bio *bio);
	int (*poll_bio)(struct bio *bio, struct io_comp_batch *iob, unsigned int flags);
	int (*open)(struct gendisk *disk, blk_mode_t mode);
	void (*release)(struct gendisk *disk);
	int (*ioctl)(struct block_device *bdev, blk_mode_t mode, unsigned int cmd,
		     unsigned long arg);
	int (*compat_ioctl)(struct block_device *bdev, blk_mode_t mode, unsigned int cmd,
			    unsigned long arg);
	unsigned int (*check_events)(struct gendisk *disk, unsigned int clearing);
	void (*unlock_native_capacity)(struct gendisk *);
	int (*getgeo)(struct block_device *, struct hd_geometry *);
	int (*set_read_only)(struct block_device *bdev, bool ro);
	void (*free_disk)(struct gendisk *disk);
	void (*swap_slot_free_notify)(struct block_device *, unsigned long);
	int (*report_zones)(struct gendisk *, sector_t sector, unsigned int nr_zones,
			    report_zones_cb cb, void *data);
	char *(*devnode)(struct gendisk *disk, umode_t *mode);
	int (*get_unique_id)(struct gendisk *disk, u8 id[16], enum blk_unique_id id_type);
	struct module *owner;
	const struct pr_ops *pr_ops;
	int (*alternative_gpt_sector)(struct gendisk *disk, sector_t *sector);
};

unsigned int disk_openers(struct gendisk *disk);
__must_check int device_add_disk(struct device *parent, struct gendisk *disk,
				 const struct attribute_group **groups);
__must_check int add_disk(struct gendisk *disk);
void del_gendisk(struct gendisk *gp);
void set_disk_ro(struct gendisk *disk, bool read_only);
int get_disk_ro(struct gendisk *disk);
int bdev_read_only(struct block_device *bdev);
bool set_capacity_and_notify(struct gendisk *disk, sector_t size);
sector_t get_start_sect(struct block_device *bdev);
sector_t bdev_nr_sectors(struct block_device *bdev);
loff_t bdev_nr_bytes(struct block_device *bdev);
sector_t get_capacity(struct gendisk *disk);
void put_disk(struct gendisk *disk);
void unregister_blkdev(unsigned int major, const char *name);
void set_capacity(struct gendisk *disk, sector_t size);
const char *blk_op_str(enum req_op op);
int blk_status_to_errno(blk_status_t status);
blk_status_t errno_to_blk_status(int errno);
const char *blk_status_to_str(blk_status_t status);
struct request_queue *bdev_get_queue(struct block_device *bdev);
unsigned int queue_max_sectors(const struct request_queue *q);
unsigned int queue_max_hw_sectors(const struct request_queue *q);
unsigned short queue_max_segments(const struct request_queue *q);
unsigned int queue_logical_block_size(const struct request_queue *q);
unsigned int bdev_logical_block_size(struct block_device *bdev);
unsigned int queue_physical_block_size(const struct request_queue *q);
unsigned int bdev_physical_block_size(struct block_device *bdev);
struct file *bdev_file_open_by_path(const char *path, blk_mode_t mode, void *holder,
				    const struct blk_holder_ops *hops);
struct block_device *file_bdev(struct file *bdev_file);
void bdev_fput(struct file *bdev_file);

#define register_blkdev(major, name) \
	__kmod_call(int, "register_blkdev", __kmod_typed(unsigned int, major), \
		    __kmod_typed(const char *, name))

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0)
#define blk_alloc_disk(node) \
	({ \
		struct gendisk *__disk = __kmod_call(struct gendisk *, "blk_alloc_disk", NULL, (int)(node)); \
		IS_ERR(__disk) ? NULL : __disk; \
	})
#else
#define blk_alloc_disk(limits, node) \
	__kmod_call(struct gendisk *, "blk_alloc_disk", __kmod_typed(struct queue_limits *, limits), \
		    __kmod_typed(int, node))
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 0, 0)
#define blk_cleanup_disk(disk) put_disk(disk)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
/* A queue's limits are fixed when it is made, so these can only repeat the default. */
#define __default_block_size(queue, size) \
	((void)(queue), (void)__kmod_require( \
		__builtin_choose_expr(__builtin_constant_p(size), size, 0) == SECTOR_SIZE, \
		"kmod's limit: this form can only set a constant size of 512"))
#define blk_queue_logical_block_size(queue, size) __default_block_size(queue, size)
#define blk_queue_physical_block_size(queue, size) __default_block_size(queue, size)
#endif

#define disk_to_dev(disk) \
	__kmod_call(struct device *, "disk_to_dev", __kmod_typed(const struct gendisk *, disk))
#define dev_to_disk(dev) \
	__kmod_call(struct gendisk *, "dev_to_disk", __kmod_typed(const struct device *, dev))

#define MODULE_ALIAS_BLOCKDEV_MAJOR(major)	MODULE_ALIAS("block-major-" __stringify(major) "-*")

#endif
