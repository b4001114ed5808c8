// C keeps in memory what TypeScript keeps in variables, and spells what `check` looks up differently.
import { describe, expect, it } from "vitest";
import { check } from "../../src/check/check.ts";
import { cSources } from "../support/c.ts";

const HEADERS = ["fs", "miscdevice", "uaccess", "mutex", "wait", "sched", "atomic"];
const READ = "static ssize_t get(struct file *file, char __user *buf, size_t count, loff_t *pos)";
const WRITE =
  "static ssize_t put(struct file *file, const char __user *buf, size_t count, loff_t *pos)";

/** A misc device with a read or a write method, or both. */
function checkDevice(text: string, { atExit = "" } = {}) {
  const methods = [text.includes(READ) && ".read = get", text.includes(WRITE) && ".write = put"];
  const body = `${text}
    static struct file_operations fops = { .owner = THIS_MODULE, ${methods.filter(Boolean)} };
    static struct miscdevice misc = { .minor = MISC_DYNAMIC_MINOR, .name = "test", .fops = &fops };
    static int init(void) { return misc_register(&misc); }
    static void done(void) { misc_deregister(&misc); ${atExit} }`;
  const lines = body.split("\n");
  return check(cSources(body, { includes: HEADERS }), { steps: 800 }).findings.map((finding) => ({
    ...finding,
    labelled: finding.sites.map(({ label, line }) => `${label}: ${lines[line - 1]?.trim()}`),
  }));
}

function expectOne(findings, kind: string, labelled: string) {
  expect(findings.map((finding) => finding.kind)).toEqual([kind]);
  expect(findings[0].labelled).toContain(labelled);
}

describe("in a C driver, check names", () => {
  it("the store to a member that lost the last pointer to an allocation", () => {
    const text = `static DEFINE_MUTEX(lock);
      static struct { int length; char *text; } note;
      ${WRITE} {
        guard(mutex)(&lock);
        char *fresh = kmalloc(8, GFP_KERNEL);
        if (!fresh) return -ENOMEM;
        note.text = fresh;
        return count;
      }`;
    const findings = checkDevice(text, { atExit: "kfree(note.text);" });
    expectOne(findings, "memory-leak", "its pointer was overwritten here: note.text = fresh;");
  });

  it("the line that cleared a pointer which was then followed", () => {
    const findings = checkDevice(`static DEFINE_MUTEX(lock);
      static char letter = 'a', *chosen = &letter;
      ${READ} {
        guard(mutex)(&lock);
        return *chosen == 'a' ? 0 : -EIO;
      }
      ${WRITE} {
        guard(mutex)(&lock);
        chosen = NULL;
        return count;
      }`);
    expectOne(findings, "null-dereference", "set to null here: chosen = NULL;");
  });

  it("a comparison with NULL that an error pointer passes", () => {
    const findings = checkDevice(`${WRITE} {
        char *text = memdup_user_nul(buf, min_t(size_t, count, 8));
        if (text == NULL) return -ENOMEM;
        *text = 0;
        kfree(text);
        return count;
      }`);
    const test = "an error pointer passes this test: if (text == NULL) return -ENOMEM;";
    expectOne(findings, "error-pointer-dereference", test);
  });

  it("an update that is lost between two critical sections", () => {
    const findings = checkDevice(`static DEFINE_MUTEX(lock);
      static struct tally { int total; } tally, *const it = &tally;
      ${WRITE} {
        mutex_lock(&lock);
        int old=it->total;
        mutex_unlock(&lock);
        mutex_lock(&lock);
        it->total=old+1;
        mutex_unlock(&lock);
        return count;
      }`);
    expectOne(findings, "lost-update", "written back here: it->total=old+1;");
  });

  it("an errno with no sign, as the whole of a branch", () => {
    const findings = checkDevice(`${WRITE} {
        if (count > 4)
          return (EINVAL);
        return count;
      }`);
    expectOne(findings, "positive-errno", "no minus sign here: return (EINVAL);");
  });

  it("an errno that lost its sign in an unsigned int", () => {
    const findings = checkDevice(`${WRITE} {
        unsigned int taken = count;
        return count > 4 ? -ENOSPC : taken;
      }`);
    expectOne(findings, "positive-errno", "returned here: return count > 4 ? -ENOSPC : taken;");
    expect(findings[0].message).toContain("-ENOSPC as an unsigned int");
  });

  it("a spin that is written with goto", () => {
    const findings = checkDevice(`static bool ready;
      ${READ} {
      again:
        if (!READ_ONCE(ready)) goto again;
        return 0;
      }`);
    expect(findings).toMatchObject([{ kind: "soft-lockup", sites: [{ line: 4 }] }]);
  });

  it("a wake-up that is missing after a member has changed", () => {
    const findings = checkDevice(`static DECLARE_WAIT_QUEUE_HEAD(queue);
      static struct { int other, ready; } state;
      ${READ} {
        if (file->f_flags & O_NONBLOCK) return -EAGAIN;
        return wait_event_interruptible(queue, READ_ONCE(state.ready));
      }
      ${WRITE} {
        WRITE_ONCE(state.ready, 1);
        return count;
      }`);
    expectOne(findings, "missed-wakeup", "made true here: WRITE_ONCE(state.ready, 1);");
  });

  it("an overflow that only a letter in the source leads to", () => {
    const findings = checkDevice(`${WRITE} {
        char text[12] = "", letter;
        if (!count || get_user(letter, buf)) return count ? -EFAULT : 0;
        if (letter >= 'Q' && letter <= 'R') text[letter] = 1;
        return count + text[0];
      }`);
    expect(findings).toMatchObject([{ kind: "out-of-bounds", sites: [{ line: 4 }, {}] }]);
  });
});

it("finds nothing in a C driver that keeps its state in the open file", () => {
  const findings = checkDevice(`${READ} {
      char letter = 'a' + (unsigned long)READ_ONCE(file->private_data) % 26;
      if (file->f_flags & O_NONBLOCK) return -EAGAIN;
      if (*pos > 0 || !count) return 0;
      if (put_user(letter, buf)) return -EFAULT;
      *pos += 1;
      return 1;
    }
    ${WRITE} {
      WRITE_ONCE(file->private_data, (void *)count);
      *pos += count;
      return count;
    }`);
  expect(findings).toEqual([]);
});
