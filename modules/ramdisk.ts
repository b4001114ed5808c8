// A disk in memory, the shortest way: the driver is handed each bio, and ends it at once.
//
//   kmod modprobe ramdisk kib=64
//   kmod write --offset 510 /dev/ramdisk0 "across two sectors"
//   kmod read --offset 510 /dev/ramdisk0 19
//   kmod cat /proc/partitions
import {
  add_disk,
  bio_data_dir,
  bio_endio,
  bio_for_each_segment,
  bio_io_error,
  bio_op,
  blk_alloc_disk,
  type block_device_operations,
  DISK_NAME_LEN,
  defineModule,
  del_gendisk,
  EINVAL,
  ENOMEM,
  type gendisk,
  IS_ERR,
  memcpy_from_bvec,
  memcpy_to_bvec,
  module_param,
  NUMA_NO_NODE,
  PTR_ERR,
  type Ptr,
  put_disk,
  REQ_OP_READ,
  REQ_OP_WRITE,
  register_blkdev,
  SECTOR_SIZE,
  set_capacity,
  strscpy,
  THIS_MODULE,
  type u8,
  uint,
  unregister_blkdev,
  vfree,
  vzalloc,
  WRITE,
} from "kmod";

const kib = module_param(uint, 64, 0o444, "The size of the disk");

let major = 0;
let disk: gendisk;
let store: Ptr<typeof u8>;

const fops: block_device_operations = {
  owner: THIS_MODULE,

  // It needs no lock: the block layer keeps bios within the capacity, and those that overlap apart.
  submit_bio(bio) {
    if (bio_op(bio) !== REQ_OP_READ && bio_op(bio) !== REQ_OP_WRITE) return bio_io_error(bio);
    let at = store.add(bio.bi_iter.bi_sector * SECTOR_SIZE);
    for (const segment of bio_for_each_segment(bio)) {
      if (bio_data_dir(bio) === WRITE) memcpy_from_bvec(at, segment);
      else memcpy_to_bvec(segment, at);
      at = at.add(segment.bv_len);
    }
    bio_endio(bio);
  },
};

function add_ramdisk(): number {
  const made = blk_alloc_disk({ max_hw_sectors: 256 }, NUMA_NO_NODE);
  if (IS_ERR(made)) return PTR_ERR(made);
  disk = made;
  disk.major = major;
  disk.minors = 8; // the disk, and room for its partitions
  disk.fops = fops;
  strscpy(disk.disk_name, "ramdisk0", DISK_NAME_LEN);
  set_capacity(disk, (kib.value * 1024) / SECTOR_SIZE);
  // This comes last: it reads the partition table, through submit_bio.
  const err = add_disk(disk);
  if (err) put_disk(disk);
  return err;
}

export default defineModule({
  name: "ramdisk",
  license: "GPL",
  description: "A bio-based disk in memory",
  params: { kib },

  init() {
    if (kib.value === 0) return -EINVAL;
    // Zeroed, or a read would show user space whatever the memory held before.
    const memory = vzalloc(kib.value * 1024);
    if (!memory) return -ENOMEM;
    store = memory;
    major = register_blkdev(0, "ramdisk");
    const err = major < 0 ? major : add_ramdisk();
    if (!err) return 0;
    if (major > 0) unregister_blkdev(major, "ramdisk");
    vfree(store);
    return err;
  },

  exit() {
    del_gendisk(disk);
    put_disk(disk);
    unregister_blkdev(major, "ramdisk");
    vfree(store);
  },
});
