// A blk-mq disk that behaves like hardware: `queue_rq` only starts a request, which ends later.
//
//   kmod modprobe slowdisk
//   kmod write /dev/slowdisk hello
//   kmod trace --only syscalls,switches -- read /dev/slowdisk 6
import {
  add_disk,
  array,
  BLK_FEAT_ROTATIONAL,
  BLK_STS_NOTSUPP,
  BLK_STS_OK,
  blk_mq_alloc_disk,
  blk_mq_alloc_tag_set,
  blk_mq_end_request,
  blk_mq_free_tag_set,
  type blk_mq_ops,
  blk_mq_rq_from_pdu,
  blk_mq_rq_to_pdu,
  blk_mq_start_request,
  blk_mq_tag_set,
  blk_rq_pos,
  cancel_delayed_work_sync,
  cast,
  container_of,
  DISK_NAME_LEN,
  defineModule,
  del_gendisk,
  delayed_work,
  GENHD_FL_NO_PART,
  type gendisk,
  INIT_DELAYED_WORK,
  IS_ERR,
  memcpy_from_bvec,
  memcpy_to_bvec,
  module_param,
  msecs_to_jiffies,
  NUMA_NO_NODE,
  PTR_ERR,
  put_disk,
  REQ_OP_READ,
  REQ_OP_WRITE,
  req_op,
  type request,
  rq_data_dir,
  rq_for_each_segment,
  SECTOR_SIZE,
  schedule_delayed_work,
  set_capacity,
  sizeof,
  strscpy,
  struct,
  THIS_MODULE,
  to_delayed_work,
  u8,
  uint,
  variable,
  WRITE,
  type work_struct,
} from "kmod";

const SECTORS = 128;
const latency_ms = module_param(uint, 4, 0o444, "How long each request takes");

// What the driver keeps with each request. The tag set allocates it, behind the request.
const command = struct({ work: delayed_work });

const tag_set = variable(blk_mq_tag_set);
const platter = variable(array(u8, SECTORS * SECTOR_SIZE));
let disk: gendisk;

function finish(work: work_struct): void {
  const rq = blk_mq_rq_from_pdu(container_of(to_delayed_work(work), command, "work"));
  let at = platter.add(blk_rq_pos(rq) * SECTOR_SIZE);
  for (const segment of rq_for_each_segment(rq)) {
    if (rq_data_dir(rq) === WRITE) memcpy_from_bvec(at, segment);
    else memcpy_to_bvec(segment, at);
    at = at.add(segment.bv_len);
  }
  blk_mq_end_request(rq, BLK_STS_OK);
}

function work_of(rq: request): delayed_work {
  return cast(command, blk_mq_rq_to_pdu(rq)).work;
}

const ops: blk_mq_ops = {
  init_request(_set, rq) {
    INIT_DELAYED_WORK(work_of(rq), finish);
    return 0;
  },

  // A request has ended a moment before `finish` returns, so wait for that too.
  exit_request(_set, rq) {
    cancel_delayed_work_sync(work_of(rq));
  },

  // It must not sleep. An error hands the request back, and the block layer ends it.
  queue_rq(_hctx, { rq }) {
    if (req_op(rq) !== REQ_OP_READ && req_op(rq) !== REQ_OP_WRITE) return BLK_STS_NOTSUPP;
    blk_mq_start_request(rq);
    schedule_delayed_work(work_of(rq), msecs_to_jiffies(latency_ms.value));
    return BLK_STS_OK;
  },
};

function add_slowdisk(): number {
  const made = blk_mq_alloc_disk(tag_set, { features: BLK_FEAT_ROTATIONAL }, null);
  if (IS_ERR(made)) return PTR_ERR(made);
  disk = made;
  // With no major and no minors, it gets a number from the block layer.
  disk.flags |= GENHD_FL_NO_PART;
  disk.fops = { owner: THIS_MODULE };
  strscpy(disk.disk_name, "slowdisk", DISK_NAME_LEN);
  set_capacity(disk, SECTORS);
  const err = add_disk(disk);
  if (err) put_disk(disk);
  return err;
}

export default defineModule({
  name: "slowdisk",
  license: "GPL",
  description: "A blk-mq disk in memory whose requests take time",
  params: { latency_ms },

  init() {
    tag_set.ops = ops;
    tag_set.nr_hw_queues = 1;
    tag_set.queue_depth = 4;
    tag_set.numa_node = NUMA_NO_NODE;
    tag_set.cmd_size = sizeof(command);
    let err = blk_mq_alloc_tag_set(tag_set);
    if (err) return err;
    err = add_slowdisk();
    if (err) blk_mq_free_tag_set(tag_set);
    return err;
  },

  exit() {
    del_gendisk(disk);
    put_disk(disk);
    blk_mq_free_tag_set(tag_set);
  },
});
