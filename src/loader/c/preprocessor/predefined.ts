// The macros that gcc 12 and Kbuild define for a module on x86-64.
import { posix } from "node:path";
import { quote } from "./substitution.ts";

const FLAGS = `__KMOD__ __KERNEL__ MODULE __STDC__ __STDC_HOSTED__ __STDC_UTF_16__ __STDC_UTF_32__
  __GNUC_STDC_INLINE__ __OPTIMIZE__ __CHAR_UNSIGNED__ __ELF__ _LP64 __LP64__ __x86_64 __x86_64__
  __amd64 __amd64__ __code_model_kernel__ linux __linux __linux__ __gnu_linux__ unix __unix __unix__`;

const VALUES = {
  __STDC_VERSION__: "201112L",
  __GNUC__: "12",
  __GNUC_MINOR__: "2",
  __GNUC_PATCHLEVEL__: "0",
  __VERSION__: '"12.2.0"',
  __ORDER_LITTLE_ENDIAN__: "1234",
  __ORDER_BIG_ENDIAN__: "4321",
  __ORDER_PDP_ENDIAN__: "3412",
  __BYTE_ORDER__: "__ORDER_LITTLE_ENDIAN__",
  __BIGGEST_ALIGNMENT__: "16",
  __CHAR_BIT__: "8",
  __SIZEOF_SHORT__: "2",
  __SIZEOF_INT__: "4",
  __SIZEOF_LONG__: "8",
  __SIZEOF_LONG_LONG__: "8",
  __SIZEOF_POINTER__: "8",
  __SIZEOF_SIZE_T__: "8",
  __SIZEOF_PTRDIFF_T__: "8",
  __SIZEOF_WCHAR_T__: "2",
  __ATOMIC_RELAXED: "0",
  __ATOMIC_CONSUME: "1",
  __ATOMIC_ACQUIRE: "2",
  __ATOMIC_RELEASE: "3",
  __ATOMIC_ACQ_REL: "4",
  __ATOMIC_SEQ_CST: "5",
  __SCHAR_MAX__: "0x7f",
  __SHRT_MAX__: "0x7fff",
  __INT_MAX__: "0x7fffffff",
  __LONG_MAX__: "0x7fffffffffffffffL",
  __LONG_LONG_MAX__: "0x7fffffffffffffffLL",
};

/** Each has a `__NAME_TYPE__` and a `__NAME_MAX__`. */
const TYPES: [names: string, type: string, max: string][] = [
  ["INT8", "signed char", "0x7f"],
  ["UINT8", "unsigned char", "0xff"],
  ["INT16", "short int", "0x7fff"],
  ["UINT16 WCHAR", "short unsigned int", "0xffff"],
  ["INT32", "int", "0x7fffffff"],
  ["UINT32", "unsigned int", "0xffffffffU"],
  ["INT64 INTMAX INTPTR PTRDIFF", "long int", "0x7fffffffffffffffL"],
  ["UINT64 UINTMAX UINTPTR SIZE", "long unsigned int", "0xffffffffffffffffUL"],
];

/** What follows the name in each one's `#define`. */
const FIXED = new Map([
  ...FLAGS.split(/\s+/).map((name) => [name, " 1"] as const),
  ...Object.entries(VALUES).map(([name, value]) => [name, ` ${value}`] as const),
  ...TYPES.flatMap(([names, type, max]) =>
    names
      .split(" ")
      .flatMap((name) => [
        [`__${name}_TYPE__`, ` ${type}`] as const,
        [`__${name}_MAX__`, ` ${max}`] as const,
      ]),
  ),
  ["KERNEL_VERSION", "(a, b, c) (((a) << 16) + ((b) << 8) + ((c) > 255 ? 255 : (c)))"],
]);

/** Kbuild's name for a file's object: "my-driver.c" gives "my_driver". */
export function baseName(path: string): string {
  return posix.parse(path).name.replace(/[-,]/g, "_");
}

/** By name, what follows it in its `#define`. */
export function predefinedMacros(
  path: string,
  moduleName: string,
  linuxVersion: number,
): Map<string, string> {
  return new Map([
    ...FIXED,
    ["KBUILD_MODNAME", ` ${quote(moduleName)}`],
    ["KBUILD_BASENAME", ` ${quote(baseName(path))}`],
    ["__BASE_FILE__", ` ${quote(path)}`],
    ["LINUX_VERSION_CODE", ` ${linuxVersion}`],
    ["LINUX_VERSION_MAJOR", ` ${linuxVersion >> 16}`],
    ["LINUX_VERSION_PATCHLEVEL", ` ${(linuxVersion >> 8) & 0xff}`],
    ["LINUX_VERSION_SUBLEVEL", ` ${linuxVersion & 0xff}`],
  ]);
}
