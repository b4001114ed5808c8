// A workqueue as a print spooler. A write returns at once, and a worker thread, which may sleep,
// "prints" the jobs to the log one at a time and in order.
//
//   kmod modprobe spooler
//   kmod write -n /dev/spooler first; kmod write -n /dev/spooler second
//   kmod sleep 1s; kmod dmesg
import {
  ATOMIC_INIT,
  alloc_ordered_workqueue,
  array,
  atomic_add_unless,
  atomic_dec,
  cast,
  char,
  container_of,
  copy_from_user,
  defineModule,
  destroy_workqueue,
  EFAULT,
  EMSGSIZE,
  ENOMEM,
  ENOSPC,
  type file_operations,
  GFP_KERNEL,
  INIT_WORK,
  kfree,
  kzalloc,
  MISC_DYNAMIC_MINOR,
  misc_deregister,
  misc_register,
  miscdevice,
  msleep,
  pr_info,
  queue_work,
  sizeof,
  struct,
  THIS_MODULE,
  variable,
  work_struct,
  type workqueue_struct,
} from "kmod";

const MAX_TEXT = 63;
const MAX_JOBS = 16;

const print_job = struct({ work: work_struct, text: array(char, MAX_TEXT + 1) });

let printer: workqueue_struct | null = null;
const queued = ATOMIC_INIT(0);

// Once its function has started, a work item belongs to the module again, and may be freed.
function print(work: work_struct): void {
  const job = container_of(work, print_job, "work");
  msleep(100);
  pr_info("%s\n", job.text);
  kfree(job);
  atomic_dec(queued);
}

const fops: file_operations = {
  owner: THIS_MODULE,

  write(_file, buffer, count) {
    if (count === 0) return 0;
    if (count > MAX_TEXT) return -EMSGSIZE;
    const job = cast(print_job, kzalloc(sizeof(print_job), GFP_KERNEL));
    if (!job) return -ENOMEM;
    if (copy_from_user(job.text, buffer, count)) {
      kfree(job);
      return -EFAULT;
    }
    if (!atomic_add_unless(queued, 1, MAX_JOBS)) {
      kfree(job);
      return -ENOSPC;
    }
    INIT_WORK(job.work, print);
    queue_work(printer, job.work);
    return count;
  },
};

const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "spooler", fops });

export default defineModule({
  name: "spooler",
  license: "GPL",
  description: "Prints jobs in the background, on an ordered workqueue",
  pr_fmt: "spooler: ",

  init() {
    printer = alloc_ordered_workqueue("printer", 0);
    if (!printer) return -ENOMEM;
    const error = misc_register(misc);
    if (error) destroy_workqueue(printer);
    return error;
  },

  // destroy_workqueue runs what is still queued, so no job is lost or leaked.
  exit() {
    misc_deregister(misc);
    destroy_workqueue(printer);
  },
});
