// Where include/ differs from Linux's headers on purpose, by the reason.

export const EXCEPTIONS = {
  "kmod has its own release, has KUnit, and has at most 64 CPUs": [
    "UTS_RELEASE",
    "CONFIG_KUNIT",
    "kunit_activate_static_stub",
    "kunit_deactivate_static_stub",
    "kunit_device_register",
    "kunit_device_unregister",
    "CONFIG_NR_CPUS",
    "struct cpumask.bits",
    "sizeof(struct cpumask)",
  ],
  "A truth value is a bool here, and a wider integer in Linux": [
    "WARN",
    "WARN_ON",
    "WARN_ONCE",
    "WARN_ON_ONCE",
    "access_ok",
    "printk_once",
    "test_bit",
    "test_bit_acquire",
    "__test_and_set_bit",
    "__test_and_clear_bit",
    "__test_and_change_bit",
  ],
  "It asks about the calling module, and takes no descriptor of a message": [
    "DYNAMIC_DEBUG_BRANCH",
  ],
  "The kernel keeps every register as a whole word": ["struct pt_regs.cs", "struct pt_regs.ss"],
  "What Linux allocates beside the struct is its flexible array here": [
    "struct bio.bi_io_vec",
    "sizeof(struct kretprobe_instance)",
  ],
  "Linux packs it, and kmod's structs keep their members aligned": ["sizeof(struct bvec_iter)"],
  "Linux hides it from modules": ["preempt_enable_no_resched"],
  "Other architectures have it, and x86 does not": ["virt_to_pfn"],
  "The kernel keeps its own state in it": ["sizeof(struct class)"],
  "Its remove and remove_new share a place in Linux": ["sizeof(struct platform_driver)"],
  "It is empty in Debian, which builds without lockdep": ["sizeof(struct lock_class_key)"],
};
