// The C forms that cannot be read from a header: C's own syntax, and what macros declare.

const byteOrder = ["be", "le"].flatMap((order) =>
  [16, 32, 64].flatMap((bits) => {
    const [native, stored] = [`u${bits}`, `${order}${bits}`];
    return [
      `${native} ${stored}_to_cpu(__${stored} x)`,
      `${native} ${stored}_to_cpup(const __${stored} *p)`,
      `__${stored} cpu_to_${stored}(${native} x)`,
    ];
  }),
);

const ports = Object.entries({ b: "u8", w: "u16", l: "u32" }).flatMap(([suffix, type]) => [
  `${type} in${suffix}(u16 port)`,
  `void out${suffix}(${type} value, u16 port)`,
]);

const axes = ["val", "min", "max", "fuzz", "flat", "res"].flatMap((member) => [
  `int input_abs_get_${member}(struct input_dev *dev, unsigned int axis)`,
  `void input_abs_set_${member}(struct input_dev *dev, unsigned int axis, int val)`,
]);

const byName = (names, formOf) => Object.fromEntries(names.map((name) => [name, formOf(name)]));
const prototypes = (forms) =>
  Object.fromEntries(forms.map((form) => [/(\w+)\(/.exec(form)[1], form]));
const guards = (...names) => byName(names, (name) => `guard(${name})(lock)`);
const structs = (...names) => byName(names, (name) => `struct ${name}`);

/** Each header's names and their forms. Those under "" need no header, or have no public one. */
export const UNLISTED_FORMS = {
  "": {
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
  },
  "asm-generic/page.h": prototypes(["unsigned long virt_to_pfn(const void *kaddr)"]),
  "asm/io.h": prototypes(ports),
  "linux/byteorder/generic.h": prototypes(byteOrder),
  // Ctags loses its place at the typedef before these.
  "linux/debugfs.h": prototypes([
    "struct dentry *debugfs_lookup(const char *name, struct dentry *parent)",
    "struct dentry *debugfs_create_file(const char *name, umode_t mode, struct dentry *parent, void *data, const struct file_operations *fops)",
    "struct dentry *debugfs_create_file_unsafe(const char *name, umode_t mode, struct dentry *parent, void *data, const struct file_operations *fops)",
    "void debugfs_create_file_size(const char *name, umode_t mode, struct dentry *parent, void *data, const struct file_operations *fops, loff_t file_size)",
  ]),
  "linux/gpio/consumer.h": structs("gpio_desc"),
  "linux/input.h": prototypes(axes),
  "linux/kfifo.h": structs("kfifo", "kfifo_rec_ptr_1", "kfifo_rec_ptr_2"),
  "linux/moduleparam.h": byName(
    ["byte", "charp", "hexint"],
    (type) => `module_param(name, ${type}, perm)`,
  ),
  "linux/page-flags.h": prototypes([
    "bool PageReserved(const struct page *page)",
    "void SetPageReserved(struct page *page)",
    "void ClearPageReserved(struct page *page)",
  ]),
  "linux/proc_fs.h": structs("proc_dir_entry"),
  "linux/rcupdate.h": { rcu: "guard(rcu)()" },
  "linux/rwsem.h": guards("rwsem_read", "rwsem_write"),
  "linux/slab.h": structs("kmem_cache"),
  "linux/spinlock.h": guards("spinlock", "spinlock_bh", "spinlock_irq", "spinlock_irqsave"),
  "linux/swab.h": prototypes([16, 32, 64].map((bits) => `u${bits} swab${bits}(u${bits} x)`)),
  "linux/types.h": { bool: "typedef _Bool bool", ...structs("rcu_head") },
  "linux/workqueue_types.h": structs("workqueue_struct"),
};

/** Names that JavaScript reserves, as kmod spells them. */
export const RESPELLED = { device_class: "class", yield_: "yield" };
