/*
 * A disk in memory, the shortest way: the driver is handed each bio, and ends it at once.
 *
 *   kmod insmod modules/ramdisk.c kib=64
 *   kmod write --offset 510 /dev/ramdisk0 "across two sectors"
 *   kmod read --offset 510 /dev/ramdisk0 19
 *   kmod cat /proc/partitions
 */
#include <linux/blkdev.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

static unsigned int kib = 64;
module_param(kib, uint, 0444);
MODULE_PARM_DESC(kib, "The size of the disk");

static int major;
static struct gendisk *disk;
static char *store;

/* It needs no lock: the block layer keeps bios within the capacity, and those that overlap apart. */
static void ramdisk_submit_bio(struct bio *bio)
{
	char *at = store + bio->bi_iter.bi_sector * SECTOR_SIZE;
	struct bio_vec segment;
	struct bvec_iter iter;

	if (bio_op(bio) != REQ_OP_READ && bio_op(bio) != REQ_OP_WRITE) {
		bio_io_error(bio);
		return;
	}
	bio_for_each_segment(segment, bio, iter) {
		if (bio_data_dir(bio) == WRITE)
			memcpy_from_bvec(at, &segment);
		else
			memcpy_to_bvec(&segment, at);
		at += segment.bv_len;
	}
	bio_endio(bio);
}

static const struct block_device_operations fops = {
	.owner = THIS_MODULE,
	.submit_bio = ramdisk_submit_bio,
};

static int __init ramdisk_init(void)
{
	struct queue_limits limits = { .max_hw_sectors = 256 };
	size_t size = kib * 1024UL;
	int err;

	if (size == 0)
		return -EINVAL;
	/* Zeroed, or a read would show user space whatever the memory held before. */
	store = vzalloc(size);
	if (!store)
		return -ENOMEM;
	major = register_blkdev(0, "ramdisk");
	if (major < 0) {
		err = major;
		goto free_store;
	}
	disk = blk_alloc_disk(&limits, NUMA_NO_NODE);
	if (IS_ERR(disk)) {
		err = PTR_ERR(disk);
		goto release_major;
	}
	disk->major = major;
	disk->minors = 8; /* the disk, and room for its partitions */
	disk->fops = &fops;
	strscpy(disk->disk_name, "ramdisk0", DISK_NAME_LEN);
	set_capacity(disk, size / SECTOR_SIZE);
	/* This comes last: it reads the partition table, through submit_bio. */
	err = add_disk(disk);
	if (err)
		goto free_disk;
	return 0;

free_disk:
	put_disk(disk);
release_major:
	unregister_blkdev(major, "ramdisk");
free_store:
	vfree(store);
	return err;
}

static void __exit ramdisk_exit(void)
{
	del_gendisk(disk);
	put_disk(disk);
	unregister_blkdev(major, "ramdisk");
	vfree(store);
}

module_init(ramdisk_init);
module_exit(ramdisk_exit);
MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("A bio-based disk in memory");
