import { describe, expect, it } from "vitest";
import { check } from "../../src/check/check.ts";
import { Campaign } from "../../src/check/search/campaign.ts";
import { compileSubject } from "../../src/check/subject.ts";
import { device, kindsIn, sourcesOf } from "./support.ts";

const found = (sources) => kindsIn(check(sources, { steps: 600 }));

const QUEUE = "const queue = DECLARE_WAIT_QUEUE_HEAD(); const ready = variable(atomic_t);";
const WAKER = "write(f, b, n) { atomic_set(ready, 1); wake_up(queue); return n; }";

describe("what is legal", () => {
  it.each([
    ["a stream of zeros", "read: (f, buf, n) => (clear_user(buf, n) ? -EFAULT : n)"],
    [
      "a stream that comes in short pieces",
      'read: (f, buf, n) => (n < 4 ? -EINVAL : copy_to_user(buf, "y\\ny\\n", 4) ? -EFAULT : 4)',
    ],
    [
      "a declared stream of equal samples",
      'open: stream_open, read: (f, buf, n) => (n < 3 ? -EINVAL : copy_to_user(buf, "21\\n", 3) ? -EFAULT : 3)',
    ],
    ["a count that happens to be an errno", "write: (f, b, n) => Math.min(n, 22)"],
    [
      "an errno that is negated later",
      "write(f, b, n) { let error = 0; if (n > 30) error = EINVAL; return error ? -error : n; }",
    ],
    [
      "a long loop that ends",
      "write(f, b, n) { let sum = 0; for (let i = 0; i < 3e6; i++) sum += i; return sum ? n : -EIO; }",
    ],
    ["a long delay", "write(f, b, n) { mdelay(3000); msleep(5000); return n; }"],
  ])("%s", (_, methods) => {
    expect(found(device(methods))).toEqual([]);
  });

  it("simple_write_to_buffer returning 0 once its buffer is full", () => {
    const write =
      "write(f, buf, n, pos) { const to = variable(array(u8, 8)); return simple_write_to_buffer(to, 8, pos, buf, n); }";
    expect(found(device(write))).toEqual([]);
  });

  it("readers that queue on a lock while the first of them waits", () => {
    const read = `read(file) {
      if (file.f_flags & O_NONBLOCK) return -EAGAIN;
      if (mutex_lock_interruptible(turn)) return -EINTR;
      const result = wait_event_interruptible(queue, () => atomic_xchg(ready, 0));
      mutex_unlock(turn);
      return result;
    }`;
    expect(found(device(`${read}, ${WAKER}`, `${QUEUE} const turn = DEFINE_MUTEX();`))).toEqual([]);
  });

  it("a long loop that counts with an atomic", { timeout: 60_000 }, () => {
    const init = "function init() { while (atomic_inc_return(ready) < 6e5); return 0; }";
    const campaign = new Campaign(compileSubject(sourcesOf(`${QUEUE} ${init}`)), [], 1);
    const { trial } = campaign.attempt({ steps: [] });
    expect(trial.ticks).toBeGreaterThan(6e6);
    expect(trial.occurrences).toEqual([]);
  });

  it("a semaphore that a write takes and a read raises", () => {
    const methods = `
      write(f, b, n) { if (down_trylock(empty)) return -EAGAIN; up(full); return n; },
      read() { if (down_trylock(full)) return -EAGAIN; up(empty); return -ENODATA; }`;
    const statics = "const empty = DEFINE_SEMAPHORE(1); const full = DEFINE_SEMAPHORE(0);";
    expect(found(device(methods, statics))).toEqual([]);
  });

  it("an update in two steps under one lock", () => {
    const write = `write(f, b, n) {
      mutex_lock(lock);
      const old = atomic_read(ready);
      atomic_set(ready, old + 1);
      mutex_unlock(lock);
      return n;
    }`;
    expect(found(device(write, `${QUEUE} const lock = DEFINE_MUTEX();`))).toEqual([]);
  });

  it("a wake-up that a timer delivers later", () => {
    const sources = sourcesOf(`${QUEUE}
      const timer = DEFINE_TIMER(() => wake_up(queue));
      const fops = {
        owner: THIS_MODULE,
        read: (file) => file.f_flags & O_NONBLOCK ? -EAGAIN : wait_event_interruptible(queue, () => atomic_read(ready)),
        write(f, b, n) { atomic_set(ready, 1); mod_timer(timer, jiffies + 2 * HZ); return n; },
      };
      const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "test", fops });
      function init() { return misc_register(misc); }
      function exit() { misc_deregister(misc); timer_shutdown_sync(timer); }`);
    expect(found(sources)).toEqual([]);
  });
});

describe("what is doubtful is a warning", () => {
  it.each([
    [
      "ignores-nonblock",
      `read: () => wait_event_interruptible(queue, () => atomic_read(ready)), ${WAKER}`,
    ],
    [
      "endless-read",
      'read: (f, buf, n) => (n < 3 ? -EINVAL : copy_to_user(buf, "21\\n", 3) ? -EFAULT : 3)',
    ],
    [
      "lost-update",
      `write(f, b, n) {
        mutex_lock(lock);
        const old = level;
        mutex_unlock(lock);
        mutex_lock(lock);
        level = old + n;
        mutex_unlock(lock);
        return n;
      }`,
    ],
    ["wrong-read-count", "read: (f, buf, n) => n"],
    ["module-pinned", "open() { try_module_get(THIS_MODULE); return 0; }"],
    ["data-race", "write(f, b, n) { level = n; return n; }"],
  ])("%s", (kind, methods) => {
    expect(found(device(methods, `${QUEUE} let level = 0; const lock = DEFINE_MUTEX();`))).toEqual([
      `warning ${kind}`,
    ]);
  });

  it("bad-init-result", () => {
    expect(found(sourcesOf("function init() { return ENODEV; }"))).toEqual([
      "warning bad-init-result",
    ]);
  });
});

describe("errors", () => {
  it("a race that loses an update", () => {
    expect(found(device("write(f, b, n) { total += n; return n; }", "let total = 0;"))).toEqual([
      "error data-race",
    ]);
  });

  it("an ioctl that returns what copy_to_user missed", () => {
    const ioctl =
      'unlocked_ioctl: (f, cmd, arg) => cmd === _IOR("t", 1, 4) ? copy_to_user(u64_to_user_ptr(arg), "abcd", 4) : -ENOTTY';
    expect(found(device(ioctl))).toEqual(["error ignored-copy-failure"]);
  });

  it("a thread that polls and never looks at kthread_should_stop", { timeout: 60_000 }, () => {
    const sources = sourcesOf(`let thread;
      function init() { thread = kthread_run(() => { for (;;) schedule(); }, null, "poller"); return PTR_ERR_OR_ZERO(thread); }
      function exit() { kthread_stop(thread); }`);
    expect(found(sources)).toEqual(["error hung-task"]);
  });

  it("a poll that always has room, and never joins the queue for input", () => {
    const poll = "poll: () => EPOLLOUT | (atomic_read(ready) ? EPOLLIN : 0)";
    const { findings } = check(device(`${poll}, ${WAKER}`, QUEUE));
    expect(findings.map(({ kind }) => kind)).toEqual(["missed-wakeup"]);
    expect(findings[0].steps.join()).toContain("kmod poll --input /dev/test");
  });

  it("two mistakes in different places are two findings", () => {
    const methods = `
      read() { kmalloc(8, GFP_KERNEL); return 0; },
      write(f, b, n) { return n > 9 ? EINVAL : n; }`;
    expect(found(device(methods)).sort()).toEqual(["error memory-leak", "error positive-errno"]);
  });
});

describe("the kind that a mistake is reported as", () => {
  const REFUSE = "if (file.f_flags & O_NONBLOCK) return -EAGAIN;";

  it.each([
    [
      "error ioctl-overrun",
      'unlocked_ioctl: (f, cmd, arg) => cmd !== GET ? -ENOTTY : copy_to_user(u64_to_user_ptr(arg), "12345678", 8) ? -EFAULT : 0',
      'const GET = _IOR("t", 1, u32);',
    ],
    [
      "error waits-holding-lock",
      `read(file) {
        ${REFUSE}
        mutex_lock(lock);
        const result = wait_event_interruptible(queue, () => atomic_read(ready));
        mutex_unlock(lock);
        return result;
      },
      write(f, b, n) { mutex_lock(lock); atomic_set(ready, 1); mutex_unlock(lock); wake_up(queue); return n; }`,
      `${QUEUE} const lock = DEFINE_MUTEX();`,
    ],
    [
      "warning busy-wait",
      `read(file) {
        ${REFUSE}
        while (!atomic_read(ready) && !signal_pending(current)) schedule();
        return -EINTR;
      }, ${WAKER}`,
      QUEUE,
    ],
    ["error missing-owner", "owner: null, write: (f, b, n) => n", ""],
    ["error error-pointer-dereference", "write: (f, b, n) => cast(u8, ERR_PTR(-EIO))[0]", ""],
    [
      "error out-of-memory",
      "write(f, b, n) { kvfree(kvmalloc(2 ** 30 + 4096, GFP_KERNEL | __GFP_NOFAIL)); return n; }",
      "",
    ],
  ])("%s", (kind, methods, statics) => {
    expect(found(device(methods, statics))).toEqual([kind]);
  });
});
