import { expect } from "vitest";
import { table } from "../../support/table.ts";

const DISK = `let disk;
  function prepare(fops) { disk.fops = fops; disk.flags = GENHD_FL_NO_PART; strscpy(disk.disk_name, "d", 32); set_capacity(disk, 16); }`;

table(
  "converts between a status and an errno",
  `[blk_status_to_errno(BLK_STS_OK), blk_status_to_errno(BLK_STS_NOSPC), blk_status_to_errno(BLK_STS_TIMEOUT), blk_status_to_errno(BLK_STS_RESOURCE)] ⇒ 0 -28 -110 -12
  [errno_to_blk_status(0), errno_to_blk_status(-EOPNOTSUPP), errno_to_blk_status(-ENOSPC), errno_to_blk_status(-EPERM)] ⇒ 0 1 3 10
  [blk_status_to_str(BLK_STS_IOERR), blk_status_to_str(BLK_STS_MEDIUM)] ⇒ I/O critical medium
  [op_is_write(REQ_OP_READ), op_is_write(REQ_OP_WRITE), op_is_write(REQ_OP_FLUSH), op_is_write(REQ_OP_DISCARD)] ⇒ 0 1 0 1`,
);

table(
  "walks and advances a bio",
  `const pages = alloc_pages(GFP_KERNEL, 1), bytes = page_address(pages), one = bio_alloc(null, 1, REQ_OP_READ, GFP_KERNEL);
  [bio_has_data(one), bio_has_data(null), bio_segments(one)] ⇒ 0 0 0
  memset(bytes, 7, 8192); one.bi_iter.bi_sector = 10; bio_add_page(one, pages, 2048, 3072);
  [bio_has_data(one), bio_end_sector(one), bio_segments(one), bio_offset(one), bio_iovec(one).bv_len, bio_page(one) === pages] ⇒ 1 14 2 3072 1024 1
  [...bio_for_each_bvec(one)].map((v) => v.bv_len) ⇒ 2048
  bytes[3072] = 9;
  [bvec_virt(bio_iovec(one))[0], bvec_kmap_local(bio_iovec(one))[0]] ⇒ 9 9
  const iter = variable(bvec_iter, one.bi_iter); bio_advance_iter(one, iter, 1536);
  [iter.bi_sector, iter.bi_size, bio_iter_iovec(one, iter).bv_offset, bio_iter_iovec(one, iter).bv_len, one.bi_iter.bi_size] ⇒ 13 512 512 512 2048
  bio_advance(one, 512); zero_fill_bio(one);
  [one.bi_iter.bi_sector, one.bi_iter.bi_size, bytes[3583], bytes[3584], bytes[5119], bytes[5120]] ⇒ 11 1536 7 0 0 7
  bio_advance(one, 1536);
  [one.bi_iter.bi_sector, one.bi_iter.bi_size] ⇒ 11 0
  bio_put(one); __free_pages(pages, 1);`,
);

table(
  "keeps bios in a list, first in and first out",
  `const list = variable(bio_list), a = bio_alloc(null, 0, REQ_OP_READ, GFP_KERNEL), b = bio_alloc(null, 0, REQ_OP_READ, GFP_KERNEL);
  bio_list_init(list); const wasEmpty = bio_list_empty(list); bio_list_add(list, a); bio_list_add(list, b);
  [wasEmpty, bio_list_empty(list), bio_list_pop(list) === a, a.bi_next, bio_list_pop(list) === b, bio_list_pop(list), list.tail] ⇒ 1 0 1 null 1 null null
  bio_put(a); bio_put(b);`,
);

table(
  "tells a disk's size, limits and state",
  `disk = blk_alloc_disk({ logical_block_size: 1024, physical_block_size: 4096 }, 0); prepare({ owner: THIS_MODULE, submit_bio: bio_endio });
  [set_capacity_and_notify(disk, 8), get_capacity(disk), device_add_disk(null, disk, null)] ⇒ 0 8 0
  [set_capacity_and_notify(disk, 8), set_capacity_and_notify(disk, 0), set_capacity_and_notify(disk, 16), set_capacity_and_notify(disk, 32)] ⇒ 0 0 0 1
  const bdev = disk.part0, queue = bdev_get_queue(bdev);
  [bdev_nr_sectors(bdev), bdev_nr_bytes(bdev), get_start_sect(bdev), bdev_logical_block_size(bdev), bdev_physical_block_size(bdev)] ⇒ 32 16384 0 1024 4096
  [queue === disk.queue, queue_logical_block_size(queue), queue_physical_block_size(queue), queue_max_hw_sectors(queue), queue_max_sectors(queue), queue_max_segments(queue)] ⇒ 1 1024 4096 254 254 128
  [dev_name(disk_to_dev(disk)), dev_to_disk(disk_to_dev(disk)) === disk, disk_openers(disk)] ⇒ d 1 0
  const opened = bdev_file_open_by_path("/dev/d", BLK_OPEN_READ, null, null);
  [disk_openers(disk), get_disk_ro(disk), bdev_read_only(bdev)] ⇒ 1 0 0
  bdev_fput(opened); set_disk_ro(disk, true);
  [get_disk_ro(disk), bdev_read_only(bdev)] ⇒ 1 1`,
  `${DISK} function exit() { del_gendisk(disk); put_disk(disk); }`,
  ({ dmesg }) => expect(dmesg).toContain("d: detected capacity change from 16 to 32"),
);

table(
  "holds a request while its queue is stopped, and completes it through the driver",
  `blk_mq_alloc_sq_tag_set(set, ops, 2, 0); disk = blk_mq_alloc_disk(set, null, null); prepare({ owner: THIS_MODULE }); add_disk(disk);
  const opened = bdev_file_open_by_path("/dev/d", BLK_OPEN_READ, null, null), pages = alloc_pages(GFP_KERNEL, 1);
  function send() { const one = bio_alloc(null, 1, REQ_OP_READ, GFP_KERNEL); bio_set_dev(one, file_bdev(opened)); bio_add_page(one, pages, 8192, 0); one.bi_end_io = (ended) => { bio_put(ended); complete(done); }; submit_bio(one); return 0; }
  blk_mq_stop_hw_queues(disk.queue); send();
  wait_for_completion_timeout(done, 5) ⇒ 0
  blk_mq_start_hw_queues(disk.queue); wait_for_completion(done);
  seen ⇒ 0 1 8192 8 0 1 8192 completed
  blk_mq_stop_hw_queues(disk.queue); kthread_run(send, null, "t");
  wait_for_completion_timeout(done, 5) ⇒ 0
  blk_mq_start_stopped_hw_queues(disk.queue, true);
  wait_for_completion_timeout(done, 5) > 0 ⇒ 1
  msleep(1); bdev_fput(opened); __free_pages(pages, 1);`,
  `${DISK} let seen; const set = variable(blk_mq_tag_set), done = DECLARE_COMPLETION();
  const ops = {
    queue_rq(_hctx, { rq }) {
      seen = [blk_mq_request_started(rq)]; blk_mq_start_request(rq);
      seen.push(blk_mq_request_started(rq), blk_rq_bytes(rq), blk_rq_cur_sectors(rq), blk_rq_is_passthrough(rq), [...__rq_for_each_bio(rq)].length, [...rq_for_each_bvec(rq)].map((v) => v.bv_len));
      blk_mq_complete_request(rq); return BLK_STS_OK;
    },
    complete(rq) { seen.push("completed"); blk_mq_end_request(rq, BLK_STS_OK); },
  };
  function exit() { del_gendisk(disk); put_disk(disk); blk_mq_free_tag_set(set); }`,
);
