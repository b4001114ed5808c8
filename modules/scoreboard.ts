// Four ways to share data, each where it fits: an atomic for one counter, a spinlock for two values
// that change together, a reader-writer lock for what is mostly read, and a static key for a switch
// that is tested on every call and hardly ever changed.
//
//   kmod modprobe scoreboard
//   kmod write /sys/kernel/scoreboard/verbose 1
//   kmod write /sys/kernel/scoreboard/score 70
//   kmod write /sys/kernel/scoreboard/score 40
//   kmod cat /sys/kernel/scoreboard/score; kmod dmesg
import {
  __ATTR_RW,
  ATOMIC_INIT,
  atomic_inc_return,
  type attribute_group,
  bool,
  DEFINE_RWLOCK,
  DEFINE_SPINLOCK,
  DEFINE_STATIC_KEY_FALSE,
  defineModule,
  EINVAL,
  kernel_kobj,
  kstrtobool,
  kstrtou16,
  max,
  pr_info,
  read_lock,
  read_unlock,
  spin_lock,
  spin_unlock,
  static_branch_disable,
  static_branch_enable,
  static_branch_unlikely,
  static_key_enabled,
  sysfs_create_group,
  sysfs_emit,
  sysfs_remove_group,
  u16,
  variable,
  write_lock,
  write_unlock,
} from "kmod";

const views = ATOMIC_INIT(0);

const totals_lock = DEFINE_SPINLOCK();
let games = 0;
let points = 0;

const record_lock = DEFINE_RWLOCK();
let record = 0;

const verbose = DEFINE_STATIC_KEY_FALSE();

function add_score(score: number): void {
  spin_lock(totals_lock);
  games++;
  points += score;
  spin_unlock(totals_lock);

  write_lock(record_lock);
  record = max(record, score);
  write_unlock(record_lock);

  if (static_branch_unlikely(verbose)) pr_info("scored %u\n", score);
}

const score_attribute = __ATTR_RW(
  "score",
  (_kobj, _attr, buf) => {
    spin_lock(totals_lock);
    const mean = games > 0 ? Math.trunc(points / games) : 0;
    spin_unlock(totals_lock);

    read_lock(record_lock);
    const best = record;
    read_unlock(record_lock);

    return sysfs_emit(buf, "mean %u, best %u, view %d\n", mean, best, atomic_inc_return(views));
  },
  (_kobj, _attr, buf, count) => {
    const score = variable(u16);
    const error = kstrtou16(buf, 10, score);
    if (!error) add_score(score.value);
    return error || count;
  },
);

const verbose_attribute = __ATTR_RW(
  "verbose",
  (_kobj, _attr, buf) => sysfs_emit(buf, "%d\n", static_key_enabled(verbose)),
  (_kobj, _attr, buf, count) => {
    const on = variable(bool);
    if (kstrtobool(buf, on)) return -EINVAL;
    if (on.value) static_branch_enable(verbose);
    else static_branch_disable(verbose);
    return count;
  },
);

const group: attribute_group = { name: "scoreboard", attrs: [score_attribute, verbose_attribute] };

export default defineModule({
  name: "scoreboard",
  license: "GPL",
  description: "Keeps scores under an atomic, a spinlock and a reader-writer lock",
  pr_fmt: "scoreboard: ",

  init: () => sysfs_create_group(kernel_kobj, group),

  exit() {
    sysfs_remove_group(kernel_kobj, group);
  },
});
