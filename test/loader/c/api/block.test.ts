import { describe, expect, it } from "vitest";
import { loadC, runC } from "../../../support/c.ts";
import { Machine } from "../../../support/machine.ts";

describe("the block layer in C", () => {
  it("walks a bio by segments and by vectors", () => {
    const machine = runC(
      `int init(void) {
        struct page *pages = alloc_pages(GFP_KERNEL, 1);
        struct bio *bio = bio_alloc(NULL, 2, REQ_OP_WRITE | REQ_FUA, GFP_KERNEL), *each;
        struct bio_list list = BIO_EMPTY_LIST;
        struct bio_vec vector;
        struct bvec_iter iter;

        bio->bi_iter.bi_sector = 10;
        if (!bio_add_page(bio, pages, 5120, 1024)) return -ENOSPC;
        pr_info("%d %u %llu %u %d %u\\n", bio_data_dir(bio), bio_sectors(bio), bio_end_sector(bio),
          bio_offset(bio), bio_page(bio) == pages, bio_iovec(bio).bv_len);
        bio_for_each_segment(vector, bio, iter)
          pr_info("segment %llu %u %u %u %d\\n", iter.bi_sector, vector.bv_len, bio_iter_len(bio, iter),
            bio_iter_offset(bio, iter), bio_iter_page(bio, iter) == pages);
        bio_for_each_bvec(vector, bio, iter) pr_info("vector %u\\n", vector.bv_len);
        bio_for_each_bvec(vector, bio, iter) {
          vector.bv_len = min(vector.bv_len, 4096U);
          pr_info("part %u\\n", vector.bv_len);
        }
        bio_list_add(&list, bio);
        bio_list_for_each(each, &list)
          pr_info("%d %d %d\\n", each == bio_list_peek(&list), op_is_flush(each->bi_opf),
            op_is_discard(each->bi_opf));
        bio_put(bio);
        __free_pages(pages, 1);
        return 0;
      }`,
      { includes: ["bio"] },
    );
    expect(machine.dmesg.slice(-7)).toEqual([
      "1 10 20 1024 1 3072",
      "segment 10 3072 3072 1024 1",
      "segment 16 2048 2048 0 0",
      "vector 5120",
      "part 4096",
      "part 1024",
      "1 1 0",
    ]);
    expect(machine.found).toEqual([]);
  });

  it("gives a blk-mq driver its requests, its own data and its attributes", () => {
    const machine = runC(
      `struct command { int mark; };
      static struct store { struct blk_mq_tag_set set; struct gendisk *disk; char data[8192]; } store;
      static int major;

      static int init_request(struct blk_mq_tag_set *set, struct request *rq, unsigned q, unsigned node) {
        struct command *command = blk_mq_rq_to_pdu(rq);
        command->mark = 7 * (container_of(set, struct store, set) == &store);
        return 0;
      }
      static blk_status_t queue_rq(struct blk_mq_hw_ctx *hctx, const struct blk_mq_queue_data *bd) {
        struct request *rq = bd->rq;
        struct store *own = hctx->queue->queuedata;
        struct command *command = blk_mq_rq_to_pdu(rq);
        struct req_iterator iter;
        struct bio_vec vector;
        struct bio *bio;
        unsigned int bytes = 0;

        blk_mq_start_request(rq);
        rq_for_each_segment(vector, rq, iter) {
          char *at = own->data + iter.iter.bi_sector * SECTOR_SIZE;
          char *buffer = page_address(vector.bv_page) + vector.bv_offset;
          if (rq_data_dir(rq) == WRITE) memcpy(at, buffer, vector.bv_len);
          else memcpy(buffer, at, vector.bv_len);
        }
        rq_for_each_bvec(vector, rq, iter) bytes += vector.bv_len;
        __rq_for_each_bio(bio, rq)
          pr_info("%s %s %d %d\\n", bio->bi_bdev->bd_disk->disk_name, blk_op_str(req_op(rq)),
            command->mark, bytes == blk_rq_payload_bytes(rq));
        blk_mq_complete_request(blk_mq_rq_from_pdu(command));
        return BLK_STS_OK;
      }
      static void finish(struct request *rq) { blk_mq_end_request(rq, BLK_STS_OK); }
      static const struct blk_mq_ops ops = { queue_rq, .complete = finish, .init_request = init_request };

      static int getgeo(struct block_device *bdev, struct hd_geometry *geo) {
        geo->heads = get_capacity(bdev->bd_disk);
        return 0;
      }
      static const struct block_device_operations fops = { .owner = THIS_MODULE, .getgeo = getgeo };

      static ssize_t block_size_show(struct device *dev, struct device_attribute *attr, char *buf) {
        return sysfs_emit(buf, "%u", dev_to_disk(dev)->queue->limits.logical_block_size);
      }
      static DEVICE_ATTR_RO(block_size);
      static struct attribute *own_attrs[] = { &dev_attr_block_size.attr, NULL };
      ATTRIBUTE_GROUPS(own);
      MODULE_ALIAS_BLOCKDEV_MAJOR(240);

      int init(void) {
        struct queue_limits limits = { .logical_block_size = 1024 };
        char name[] = "store";
        int error;

        major = register_blkdev(0, name);
        store.set = (struct blk_mq_tag_set){ .ops = &ops, .nr_hw_queues = 1, .queue_depth = 2,
          .cmd_size = sizeof(struct command) };
        error = blk_mq_alloc_tag_set(&store.set);
        store.disk = blk_mq_alloc_disk(&store.set, &limits, &store);
        store.disk->fops = &fops;
        snprintf(store.disk->disk_name, DISK_NAME_LEN, "%s%d", name, 0);
        set_capacity(store.disk, sizeof(store.data) >> SECTOR_SHIFT);
        error = error ?: device_add_disk(NULL, store.disk, own_groups);
        pr_info("added %s\\n", dev_name(disk_to_dev(store.disk)));
        return error;
      }
      void done(void) {
        del_gendisk(store.disk);
        put_disk(store.disk);
        blk_mq_free_tag_set(&store.set);
        unregister_blkdev(major, "store");
      }`,
      { includes: ["blk-mq", "hdreg"] },
    );
    expect(machine.dmesg).toContain("added store0");
    expect(machine.write("/dev/store0", "hello")).toBe(5);
    expect(machine.read("/dev/store0", 5)).toBe("hello");
    expect(machine.dmesg).toContain("store0 WRITE 7 1");
    expect(machine.cat("/sys/block/store0/block_size")).toBe("1024");
    const geometry = new Uint8Array(16);
    expect([machine.ioctl("/dev/store0", 0x301, geometry), geometry[0]]).toEqual([0, 16]);
    expect([machine.rmmod(), machine.found]).toEqual([0, []]);
  });

  it("stacks one driver on another's disk", () => {
    const machine = new Machine();
    machine.insmod("modules/ramdisk.c");
    machine.write("/dev/ramdisk0", "below\0");
    loadC(
      machine,
      `static void ended(struct bio *bio) {
        pr_info("%d %s\\n", bio->bi_status, (char *)page_address(bio->bi_io_vec[0].bv_page));
        complete(bio->bi_private);
      }
      int init(void) {
        struct file *file = bdev_file_open_by_path("/dev/ramdisk0", BLK_OPEN_READ, NULL, NULL);
        struct bio *bio = bio_alloc(file_bdev(file), 1, REQ_OP_READ, GFP_KERNEL);
        struct page *page = alloc_page(GFP_KERNEL);
        DECLARE_COMPLETION_ONSTACK(over);

        if (!bio_add_page(bio, page, 512, 0)) return -ENOSPC;
        bio->bi_end_io = ended;
        bio->bi_private = &over;
        submit_bio(bio);
        wait_for_completion(&over);
        bio_put(bio);
        __free_page(page);
        bdev_fput(file);
        return 0;
      }`,
      { includes: ["blkdev"] },
    );
    expect(machine.dmesg.at(-1)).toBe("0 below");
    expect([machine.rmmod(), machine.rmmod("ramdisk"), machine.found]).toEqual([0, 0, []]);
  });
});
