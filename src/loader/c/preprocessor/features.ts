// What `__has_attribute` and `__has_builtin` say, so that a module takes the branch that gcc would.

const ATTRIBUTES = new Set(
  `access alias aligned alloc_align alloc_size always_inline artificial assume_aligned cleanup cold
  const constructor copy deprecated designated_init destructor error externally_visible fallthrough
  flatten format format_arg gnu_inline hot leaf malloc may_alias mode no_instrument_function
  no_profile_instrument_function no_sanitize no_sanitize_address no_stack_protector noclone noinline
  noipa nonnull nonstring noreturn nothrow optimize packed pure returns_nonnull section sentinel
  transparent_union unused used visibility warn_unused_result warning weak`.split(/\s+/),
);

const BUILTIN = new RegExp(
  `^__builtin_(${[
    "(add|sub|mul)_overflow",
    "bswap(16|32|64)",
    "(clz|ctz|clrsb|ffs|parity|popcount)l{0,2}",
    "choose_expr|constant_p|expect|offsetof|types_compatible_p",
    "(dynamic_)?object_size|prefetch|return_address|trap|unreachable",
    "mem(cmp|cpy|move|set)|str(cmp|len)",
    "va_(arg|copy|end|start)",
  ].join("|")})$`,
);

export const FEATURE_TESTS: ReadonlyMap<string, (name: string) => boolean> = new Map([
  ["__has_attribute", (name: string) => ATTRIBUTES.has(name.replace(/^__(.*)__$/, "$1"))],
  ["__has_builtin", (name: string) => BUILTIN.test(name)],
  ["__has_c_attribute", () => false],
]);
