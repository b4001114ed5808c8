// Memory that processes map and share. It has room for 16 pages, but allocates each only when a
// process first touches it: the fault handler's job.
//
//   kmod insmod modules/sparse_map.ts
//   kmod mmap --offset 8192 --write hello /dev/sparse_map 5
//   kmod mmap --offset 8192 /dev/sparse_map 5
//   kmod mem modules.sparse_map
import {
  __free_page,
  __GFP_ZERO,
  alloc_page,
  array,
  DEFINE_MUTEX,
  defineModule,
  type file,
  type file_operations,
  GFP_KERNEL,
  get_page,
  MISC_DYNAMIC_MINOR,
  misc_deregister,
  misc_register,
  miscdevice,
  mutex_lock,
  mutex_unlock,
  page,
  ptr,
  THIS_MODULE,
  VM_DONTEXPAND,
  VM_FAULT_OOM,
  VM_FAULT_SIGBUS,
  variable,
  type vm_area_struct,
  type vm_fault,
  vm_flags_set,
  type vm_operations_struct,
} from "kmod";

const PAGES = 16;

const lock = DEFINE_MUTEX();
const pages = variable(array(ptr(page), PAGES));

function sparse_fault(vmf: vm_fault): number {
  if (vmf.pgoff >= PAGES) return VM_FAULT_SIGBUS;
  mutex_lock(lock);
  // A process sees the whole page, so it must not hold anything from before.
  pages[vmf.pgoff] ??= alloc_page(GFP_KERNEL | __GFP_ZERO);
  vmf.page = pages[vmf.pgoff];
  // This reference is the mapping's, which drops it when it goes.
  if (vmf.page) get_page(vmf.page);
  mutex_unlock(lock);
  return vmf.page ? 0 : VM_FAULT_OOM;
}

const vm_ops: vm_operations_struct = { fault: sparse_fault };

function sparse_mmap(_file: file, vma: vm_area_struct): number {
  vma.vm_ops = vm_ops;
  vm_flags_set(vma, VM_DONTEXPAND);
  return 0;
}

const fops: file_operations = { owner: THIS_MODULE, mmap: sparse_mmap };
const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "sparse_map", fops });

export default defineModule({
  name: "sparse_map",
  license: "GPL",
  description: "Shared memory that is allocated as it is touched",
  init: () => misc_register(misc),
  exit() {
    misc_deregister(misc);
    for (const each of pages) if (each) __free_page(each);
  },
});
