// Promises that a driver makes to its callers, and that the kernel itself never checks.
import { defineFinding } from "../../kernel/core/finding.ts";

export const POSITIVE_ERRNO = defineFinding({
  kind: "positive-errno",
  severity: "error",
  summary: "An error number was returned without its minus sign.",
  linux: "Linux would pass it on as a count, and the program would believe that the call worked.",
  help: "Errors are negative: return -EINVAL, not EINVAL.",
  wrong: "if (speed > MAX) return EINVAL;",
  right: "if (speed > MAX) return -EINVAL;",
});

export const WRONG_READ_COUNT = defineFinding({
  kind: "wrong-read-count",
  severity: "error",
  summary: "A read returned 0 after copying data, or more bytes than it had copied.",
  linux: "Linux would trust the number: the file would look empty, or hold the program's own junk.",
  help: "Return the number of bytes that were copied. 0 means the end of the file.",
  wrong: "if (copy_to_user(buf, text, length)) return -EFAULT;\nreturn 0;",
  right: "if (copy_to_user(buf, text, length)) return -EFAULT;\nreturn length;",
});

export const ENDLESS_READ = defineFinding({
  kind: "endless-read",
  severity: "error",
  summary: "A file gives the same short text at every read, because its position never moves.",
  linux: "Linux would say nothing, and cat would print the text for ever.",
  help: "Advance `ppos`, as simple_read_from_buffer does. A true stream calls stream_open in open.",
  wrong: "return copy_to_user(buf, text, length) ? -EFAULT : length;",
  right: "return simple_read_from_buffer(buf, count, ppos, text, length);",
});

export const IGNORED_COPY_FAILURE = defineFinding({
  kind: "ignored-copy-failure",
  severity: "error",
  summary: "A copy to or from user space failed, and the call reported success all the same.",
  linux: "Linux would say nothing: the driver would act on zeros, or the program on stale bytes.",
  help: "The copy functions return how many bytes they missed: if that is not 0, return -EFAULT.",
  wrong: "copy_from_user(text, buf, count);",
  right: "if (copy_from_user(text, buf, count)) return -EFAULT;",
});

export const IOCTL_OVERRUN = defineFinding({
  kind: "ioctl-overrun",
  severity: "error",
  summary: "An ioctl copied more bytes than the size that its number encodes.",
  linux: "Linux would silently use the program's memory beyond the argument.",
  help: "Build the number from the type that is copied.",
  wrong: 'const GET_STATS = _IOR("s", 1, u32);\ncopy_to_user(to, found, sizeof(stats));',
  right: 'const GET_STATS = _IOR("s", 1, stats);\ncopy_to_user(to, found, sizeof(stats));',
  c: {
    wrong: "#define GET_STATS _IOR('s', 1, u32)\ncopy_to_user(to, &found, sizeof(struct stats));",
    right:
      "#define GET_STATS _IOR('s', 1, struct stats)\ncopy_to_user(to, &found, sizeof(struct stats));",
  },
});

export const IGNORES_NONBLOCK = defineFinding({
  kind: "ignores-nonblock",
  severity: "warning",
  summary: "An open, a read or a write with O_NONBLOCK waited for another task.",
  linux: "Linux would let it sleep, and a program built around poll would freeze.",
  help: "Return -EAGAIN instead of waiting when the file's f_flags have O_NONBLOCK.",
  wrong: "if (wait_event_interruptible(queue, () => ready)) return -ERESTARTSYS;",
  right:
    "if (!READ_ONCE(ready) && file.f_flags & O_NONBLOCK) return -EAGAIN;\nif (wait_event_interruptible(queue, () => ready)) return -ERESTARTSYS;",
  c: {
    wrong: "if (wait_event_interruptible(queue, READ_ONCE(ready))) return -ERESTARTSYS;",
    right:
      "if (!READ_ONCE(ready) && file->f_flags & O_NONBLOCK) return -EAGAIN;\nif (wait_event_interruptible(queue, READ_ONCE(ready))) return -ERESTARTSYS;",
  },
});

export const MISSED_WAKEUP = defineFinding({
  kind: "missed-wakeup",
  severity: "error",
  summary: "A task stayed asleep although what it waited for had happened.",
  linux:
    "Linux would say nothing, and the task would sleep until something else happened to wake it.",
  help: "Wake the queue after each change that can make a sleeper's condition true.",
  wrong: "WRITE_ONCE(ready, true);",
  right: "WRITE_ONCE(ready, true);\nwake_up_interruptible(queue);",
  c: {
    wrong: "WRITE_ONCE(ready, true);",
    right: "WRITE_ONCE(ready, true);\nwake_up_interruptible(&queue);",
  },
});

export const WAITS_HOLDING_LOCK = defineFinding({
  kind: "waits-holding-lock",
  severity: "error",
  summary: "A task waited for an event while it held the lock that is needed to bring it about.",
  linux: "Linux would leave both tasks asleep until one was killed.",
  help: "Release the lock before waiting, then take it again and repeat the test.",
  wrong: "mutex_lock(lock);\nwait_event_interruptible(queue, () => queued > 0);",
  right: "wait_event_interruptible(queue, () => queued > 0);\nmutex_lock(lock);",
  c: {
    wrong: "mutex_lock(&lock);\nwait_event_interruptible(queue, queued > 0);",
    right: "wait_event_interruptible(queue, queued > 0);\nmutex_lock(&lock);",
  },
});

export const BUSY_WAIT = defineFinding({
  kind: "busy-wait",
  severity: "warning",
  summary: "A call waited for another task by polling, and offered its CPU but never slept.",
  linux: "Linux would say nothing, and keep a CPU fully busy for as long as the wait lasted.",
  help: "Sleep on a wait queue, and have the other side wake it.",
  wrong: "while (!READ_ONCE(ready)) schedule();",
  right: "if (wait_event_interruptible(queue, () => ready)) return -ERESTARTSYS;",
  c: {
    wrong: "while (!READ_ONCE(ready)) schedule();",
    right: "if (wait_event_interruptible(queue, READ_ONCE(ready))) return -ERESTARTSYS;",
  },
});

export const LOST_UPDATE = defineFinding({
  kind: "lost-update",
  severity: "warning",
  summary:
    "A value was read and written back in two steps, and another task updated it in between.",
  linux: "Linux would say nothing, and the count would drift.",
  help: "Update it in one atomic operation, or hold one lock from the read to the write.",
  wrong: "atomic_set(total, atomic_read(total) + 1);",
  right: "atomic_inc(total);",
  c: {
    wrong: "atomic_set(&total, atomic_read(&total) + 1);",
    right: "atomic_inc(&total);",
  },
});

export const MISSING_OWNER = defineFinding({
  kind: "missing-owner",
  severity: "error",
  summary: "A module could be unloaded while one of its devices was open.",
  linux: "Linux would unload it, and oops in freed code at the next use of the file.",
  help: "Set `owner` to THIS_MODULE in the file operations.",
  wrong: "const fops: file_operations = { read };",
  right: "const fops: file_operations = { owner: THIS_MODULE, read };",
  c: {
    wrong: "static const struct file_operations fops = { .read = pad_read };",
    right: "static const struct file_operations fops = { .owner = THIS_MODULE, .read = pad_read };",
  },
});

export const MODULE_PINNED = defineFinding({
  kind: "module-pinned",
  severity: "warning",
  summary: "A module kept a reference to itself after all its users had gone.",
  linux: "Linux would refuse to unload it until the next boot.",
  help: "Call module_put on every path after try_module_get, or rely on the file operations' `owner`.",
  wrong: "try_module_get(THIS_MODULE);\nif (busy) return -EBUSY;",
  right: "if (busy) return -EBUSY;\ntry_module_get(THIS_MODULE);",
});

export const NEVER_RETURNS = defineFinding({
  kind: "never-returns",
  severity: "error",
  summary: "A module's init or exit waited for something that never came.",
  linux: "Linux would say nothing, and insmod or rmmod would hang.",
  help: "Make the condition true on every path before the wake-up, or wait with a timeout.",
  wrong: "wake_up_interruptible(queue);",
  right: "atomic_set(finished, 1);\nwake_up_interruptible(queue);",
  c: {
    wrong: "wake_up_interruptible(&queue);",
    right: "atomic_set(&finished, 1);\nwake_up_interruptible(&queue);",
  },
});

export const INCONSISTENT_READ = defineFinding({
  kind: "inconsistent-read",
  severity: "error",
  summary: "A file that had not changed gave another text when it was read in pieces.",
  linux: "Linux would say nothing, and a program with a small buffer would get the wrong text.",
  help: "Work out what to give from the position alone, which is all that belongs to one reader.",
  wrong: "if (copy_to_user(buf, text, length)) return -EFAULT; // from the start, at any position",
  right: "return simple_read_from_buffer(buf, count, ppos, text, length);",
});

export const LEFT_BUSY = defineFinding({
  kind: "left-busy",
  severity: "error",
  summary: "An open that failed left the device marked as in use.",
  linux: "Linux calls no release after a failed open, so later opens would be refused.",
  help: "Undo this on every path where open fails after it.",
  wrong: "if (!line) return -ENOMEM;",
  right: "if (!line) {\n  atomic_set(busy, 0);\n  return -ENOMEM;\n}",
  c: {
    wrong: "if (!line) return -ENOMEM;",
    right: "if (!line) {\n  atomic_set(&busy, 0);\n  return -ENOMEM;\n}",
  },
});

export const MISSING_POLL = defineFinding({
  kind: "missing-poll",
  severity: "warning",
  summary: "A device whose read waits has no poll method.",
  linux: "Linux would tell select and poll that it is always readable, and epoll would refuse it.",
  help: "Put a poll method in this table, which gives EPOLLIN only when a read would not wait.",
  wrong: "const fops: file_operations = { owner: THIS_MODULE, read };",
  right: "const fops: file_operations = { owner: THIS_MODULE, read, poll };",
  c: {
    wrong: "static const struct file_operations fops = { .read = pad_read };",
    right: "static const struct file_operations fops = { .read = pad_read, .poll = pad_poll };",
  },
});

export const RESERVED_IOCTL = defineFinding({
  kind: "reserved-ioctl",
  severity: "warning",
  summary: "A driver looks for an ioctl number that the kernel answers by itself.",
  linux: "Linux would never pass it on, so the program would get the kernel's answer instead.",
  help: "Build the number with _IO, _IOR or _IOW, and a type of the driver's own.",
  wrong: "const RESET = 2;",
  right: 'const RESET = _IO("w", 2);',
  c: { wrong: "#define RESET 2", right: "#define RESET _IO('w', 2)" },
});

export const UNRETRIED_READ = defineFinding({
  kind: "unretried-read",
  severity: "error",
  summary: "What was read under a seqlock was used with no retry.",
  linux: "Linux would say nothing, and now and then give half of an old value and half of a new.",
  help: "Read in a loop, until read_seqretry or read_seqcount_retry gives 0.",
  wrong: "read_seqbegin(lock);\ncopy = total;",
  right: "do {\n  seq = read_seqbegin(lock);\n  copy = total;\n} while (read_seqretry(lock, seq));",
  c: {
    wrong: "read_seqbegin(&lock);\ncopy = total;",
    right:
      "do {\n  seq = read_seqbegin(&lock);\n  copy = total;\n} while (read_seqretry(&lock, seq));",
  },
});

export const USE_AFTER_RCU_UNLOCK = defineFinding({
  kind: "use-after-rcu-unlock",
  severity: "error",
  summary: "An object that was found under RCU was used after the read section had ended.",
  linux: "Linux would say nothing, until an updater happened to free it just then.",
  help: "Copy what you need before rcu_read_unlock, or take a reference to the object there.",
  wrong: "rcu_read_unlock();\nrate = settings.rate;",
  right: "rate = settings.rate;\nrcu_read_unlock();",
  c: {
    wrong: "rcu_read_unlock();\nrate = settings->rate;",
    right: "rate = settings->rate;\nrcu_read_unlock();",
  },
});

export const USER_FORMAT = defineFinding({
  kind: "user-format",
  severity: "error",
  summary: "Text that a user wrote was used as a printf format.",
  linux: "Linux would follow its conversions, and print kernel memory or oops.",
  help: 'Make the format "%s", and pass the text as its argument.',
  wrong: "seq_printf(m, name);",
  right: 'seq_printf(m, "%s", name);',
});
