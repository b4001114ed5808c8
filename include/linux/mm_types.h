/* The structs of pages and mappings. */
#ifndef _LINUX_MM_TYPES_H
#define _LINUX_MM_TYPES_H

#include <linux/kref.h>
#include <linux/notifier.h>

struct address_space;
struct file;
struct vm_operations_struct;

struct page {
	unsigned long flags;
	struct list_head lru;
	struct address_space *mapping;
	unsigned long index;
	unsigned long private;
};

typedef unsigned long vm_flags_t;

struct vm_area_struct {
	unsigned long vm_start;
	unsigned long vm_end;
	pgprot_t vm_page_prot;
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
	vm_flags_t vm_flags;
#else
	const vm_flags_t vm_flags;
#endif
	const struct vm_operations_struct *vm_ops;
	unsigned long vm_pgoff;
	struct file *vm_file;
	void *vm_private_data;
};

typedef unsigned int vm_fault_t;

enum vm_fault_reason {
	VM_FAULT_OOM = 0x1,
	VM_FAULT_SIGBUS = 0x2,
	VM_FAULT_MAJOR = 0x4,
	VM_FAULT_HWPOISON = 0x10,
	VM_FAULT_HWPOISON_LARGE = 0x20,
	VM_FAULT_SIGSEGV = 0x40,
	VM_FAULT_NOPAGE = 0x100,
	VM_FAULT_LOCKED = 0x200,
	VM_FAULT_RETRY = 0x400,
	VM_FAULT_FALLBACK = 0x800,
	VM_FAULT_DONE_COW = 0x1000,
	VM_FAULT_NEEDDSYNC = 0x2000,
	VM_FAULT_COMPLETED = 0x4000,
	VM_FAULT_HINDEX_MASK = 0xf0000,
};

enum fault_flag {
	FAULT_FLAG_WRITE = 0x1,
	FAULT_FLAG_MKWRITE = 0x2,
	FAULT_FLAG_ALLOW_RETRY = 0x4,
	FAULT_FLAG_RETRY_NOWAIT = 0x8,
	FAULT_FLAG_KILLABLE = 0x10,
	FAULT_FLAG_TRIED = 0x20,
	FAULT_FLAG_USER = 0x40,
	FAULT_FLAG_REMOTE = 0x80,
	FAULT_FLAG_INSTRUCTION = 0x100,
	FAULT_FLAG_INTERRUPTIBLE = 0x200,
	FAULT_FLAG_UNSHARE = 0x400,
	FAULT_FLAG_ORIG_PTE_VALID = 0x800,
	FAULT_FLAG_VMA_LOCK = 0x1000,
};

#endif
