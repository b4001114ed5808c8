// The exports that include/ has no declaration for, and what `kmod explain` says of them instead.

const each = (names, formOf, header) =>
  Object.fromEntries(names.split(" ").map((name) => [name, { form: formOf(name), header }]));
const guard = (name) => `guard(${name})(lock)`;

/** C's own syntax, and what its compiler defines. */
const SYNTAX = {
  CString: "const char *",
  IoPtr: "void __iomem *",
  KBUILD_MODNAME: "KBUILD_MODNAME, which the build defines",
  Pointer: "void *",
  Ptr: "type *",
  UserPtr: "char __user *",
  address_of: "&pointer->member",
  alignof: "__alignof__(type)",
  array: "type name[length]",
  cast: "(type *)pointer",
  char: "char",
  defineModule: "module_init(init); module_exit(exit); MODULE_LICENSE(license)",
  int: "int",
  led_stop_software_blink: "void led_stop_software_blink(struct led_classdev *led_cdev)",
  llong: "long long",
  long: "long",
  ptr: "type *name",
  ptr_diff: "a - b",
  ptr_to_ulong: "(unsigned long)pointer",
  short: "short",
  sizeof: "sizeof(type)",
  struct: "struct name { ... }",
  uchar: "unsigned char",
  ullong: "unsigned long long",
  ulong_to_ptr: "(void *)address",
  union: "union name { ... }",
  variable: "type name = initial",
  __func__: "__func__",
};

export const UNLISTED_FORMS = {
  ...each(Object.keys(SYNTAX).join(" "), (name) => SYNTAX[name]),
  ...each(
    "byte charp hexint bint invbool",
    (type) => `module_param(name, ${type}, perm)`,
    "linux/moduleparam.h",
  ),
  ...each("rcu", () => "guard(rcu)()", "linux/rcupdate.h"),
  ...each("rwsem_read rwsem_write", guard, "linux/rwsem.h"),
  ...each("spinlock spinlock_bh spinlock_irq spinlock_irqsave", guard, "linux/spinlock.h"),
  ...each("KERNEL_VERSION", (name) => `#define ${name}(a, b, c)`, "linux/version.h"),
  ...each(
    "LINUX_VERSION_CODE LINUX_VERSION_MAJOR LINUX_VERSION_PATCHLEVEL LINUX_VERSION_SUBLEVEL",
    (name) => `#define ${name}`,
    "linux/version.h",
  ),
};

/** Names that JavaScript reserves, as kmod spells them. */
export const RESPELLED = { device_class: "class", yield_: "yield" };

/** What "kmod" has and Linux 6.12 has not. The same goes for all of "kmod/legacy". */
export const NOT_IN_LINUX = new Set(
  `Allocator ArrayParameter Bits Box BoxFactory CType Dir ErrPtr KBox KVBox KVVec KVec KVmalloc
  Kmalloc Layout METRIC_EMIT_INT METRIC_EMIT_STR METRIC_EXPORT_COUNTER METRIC_EXPORT_INT
  METRIC_EXPORT_STR ModuleDefinition Owned ScopedDir VBox VVec ValuePointer Vec VecFactory
  Vmalloc class_ function_at hrtimer_setup kunit_static_stub mem_stat metric
  metric_emit_int_value metric_emit_str_value metric_emitter metric_register metric_unregister
  metricfs_create_subsys
  metricfs_destroy_subsys metricfs_subsys ptr_to_u64 register_block register_mmio_block
  register_port_block string_of u64_to_ptr unregister_mmio_block unregister_port_block
  us_to_ktime`.split(/\s+/),
);
