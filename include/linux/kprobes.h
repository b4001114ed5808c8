/* Running a handler when a kernel function is entered or returns. */
#ifndef _LINUX_KPROBES_H
#define _LINUX_KPROBES_H

#include <linux/interrupt.h>
#include <linux/kallsyms.h>
#include <linux/ptrace.h>

#define KPROBE_FLAG_GONE	1
#define KPROBE_FLAG_DISABLED	2

struct kprobe;
struct kretprobe_instance;

typedef u8 kprobe_opcode_t;
typedef int (*kprobe_pre_handler_t)(struct kprobe *, struct pt_regs *);
typedef void (*kprobe_post_handler_t)(struct kprobe *, struct pt_regs *, unsigned long flags);
typedef int (*kretprobe_handler_t)(struct kretprobe_instance *, struct pt_regs *);

struct kprobe {
	unsigned long nmissed;
	kprobe_opcode_t *addr;
	const char *symbol_name;
	unsigned int offset;
	kprobe_pre_handler_t pre_handler;
	kprobe_post_handler_t post_handler;
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 14, 0)
	int (*fault_handler)(struct kprobe *, struct pt_regs *, int trap);
#endif
	u32 flags;
};

struct kretprobe {
	struct kprobe kp;
	kretprobe_handler_t handler;
	kretprobe_handler_t entry_handler;
	int maxactive;
	int nmissed;
	size_t data_size;
};

struct kretprobe_instance {
	char data[0];
};

bool kprobe_gone(struct kprobe *p);
bool kprobe_disabled(struct kprobe *p);
struct kretprobe *get_kretprobe(struct kretprobe_instance *ri);
int register_kprobe(struct kprobe *p);
void unregister_kprobe(struct kprobe *p);
int register_kprobes(struct kprobe **kps, int num);
void unregister_kprobes(struct kprobe **kps, int num);
int register_kretprobe(struct kretprobe *rp);
void unregister_kretprobe(struct kretprobe *rp);
int register_kretprobes(struct kretprobe **rps, int num);
void unregister_kretprobes(struct kretprobe **rps, int num);
int disable_kprobe(struct kprobe *kp);
int enable_kprobe(struct kprobe *kp);
int disable_kretprobe(struct kretprobe *rp);
int enable_kretprobe(struct kretprobe *rp);

#endif
