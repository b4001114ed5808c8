// What Linux's headers declare, read with Universal Ctags: names, types and parameters only.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Where a module's includes are looked up. Of two that declare a name, the earlier is shown. */
const FOLDERS = [
  "include/linux",
  "include/uapi/linux",
  "include/vdso",
  "include/kunit",
  "include/crypto",
  "arch/x86/include/asm",
  "arch/x86/include/uapi/asm",
  "arch/x86/include/generated/uapi/asm",
  "include/asm-generic",
  "include/uapi/asm-generic",
  "include/generated/uapi/linux",
  "include/generated",
];

/** These define common names again: for other configurations, for user space or for one driver. */
const REDEFINERS =
  /_rt\.h|_up\.h|_x?32\.h|\b(raid|nfsd|xen|uv|uapi)\/|\b(autoconf|linkage|logic_pio|synclink)\.h/;

/** What Ctags must skip: words for the compiler, and macros with no semicolon. `+` takes arguments. */
const ANNOTATIONS = `
  __always_inline __attribute_const__ __cacheline_aligned_in_smp __cold __deprecated __force
  __init __jiffy_arch_data __latent_entropy __malloc __maybe_unused __must_check __no_kcsan_or_inline
  __no_kasan_or_inline __nocfi __noreturn __pure __randomize_layout __read_mostly __sched __visible
  __assume_kmalloc_alignment __assume_page_alignment __assume_slab_alignment __FORTIFY_INLINE
  __always_unused __bitwise __ro_after_init ____cacheline_aligned asmlinkage noinline notrace
  __acquires+ __aligned+ __alloc_size+ __cond_acquires+ __diagnose_as+ __must_hold+ __printf+
  __realloc_size+ __releases+ __scanf+
  DEFINE_CLASS+ DEFINE_FREE+ DEFINE_GUARD+ DEFINE_GUARD_COND+ DEFINE_LOCK_GUARD_0+
  DEFINE_LOCK_GUARD_1+ DEFINE_LOCK_GUARD_1_COND+ DEFINE_DEBUGFS_ATTRIBUTE+`;

/** A member of an anonymous union or struct counts as a member of what holds it. */
const ownerOf = ({ scope }) => scope.split("::")[0];

/** A module includes `unistd.h`, and that includes `unistd_64.h`. */
const includedAs = (name) => name.replace(/^(unistd|uaccess)_64/, "$1");

function headersIn(roots) {
  return FOLDERS.flatMap((folder, rank) =>
    roots.flatMap((root) => {
      const path = join(root, folder);
      if (!existsSync(path)) return [];
      const prefix = folder.replace(/^.*include\/(generated\/(?=uapi))?(uapi\/)?/, "");
      return readdirSync(path, { recursive: true })
        .filter((name) => name.endsWith(".h") && !REDEFINERS.test(name))
        .sort()
        .map((name) => ({ path: join(path, name), header: `${prefix}/${includedAs(name)}`, rank }));
    }),
  );
}

/** How many other headers include each one. The more that do, the more basic it is. */
function countIncludes(headers) {
  const counts = new Map();
  for (const { path } of headers) {
    for (const [, name] of readFileSync(path, "latin1").matchAll(/^# *include <(?:uapi\/)?(.*)>/gm))
      counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return counts;
}

function tagsOf(headers) {
  const options = ["--options=NONE", "--quiet", "--language-force=C", "--kinds-C=+px", "--sort=no"];
  const output = ["--output-format=json", "--fields=+nS", "--excmd=number", "-f", "-"];
  const ignored = ["-I", ANNOTATIONS.trim().split(/\s+/).join()];
  const text = execFileSync("ctags", [...options, ...output, ...ignored, "-L", "-"], {
    input: headers.map(({ path }) => path).join("\n"),
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: "pipe",
  });
  return text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** Ctags takes a macro that declares something for a function with no type, or with a strange one. */
function isMisread({ kind, typeref = "" }) {
  return (kind === "function" || kind === "prototype") && /^$|\(|:const$/.test(typeref);
}

/** The other name, if this is `#define name other`. */
export function aliasOf({ kind, signature, path, line }) {
  if (kind !== "macro" || signature) return undefined;
  const text = readFileSync(path, "latin1").split("\n")[line - 1];
  return /define\s+\w+\s+(\w+)\s*$/.exec(text)?.[1];
}

/** Ctags writes `char * const * p,int n`, and Linux `char * const *p, int n`. */
function respace(text) {
  return text
    .replace(/\b(__always_inline|inline|static) /g, "")
    .replace(/,\s*/g, ", ")
    .replace(/\* (?!const\b)/g, "*")
    .replace(/\s+/g, " ");
}

/** Puts a name where C wants it in a type: `int (*)(void)` becomes `int (*name)(void)`. */
function declarator(type, name) {
  if (type.includes("(*)")) return type.replace("(*)", `(*${name})`);
  if (type.includes("()(")) return type.replace("()(", `(${name})(`);
  return type.replace(/ ?(\[.*)?$/, ` ${name}$1`);
}

/** The declaration as C, without any body or value. */
export function formOf({ kind, name, signature = "", scope, typeref = "" }) {
  const type = typeref
    .replace(/^typename:/, "")
    .replace(/^(struct|union|enum):/, "$1 ")
    .replace(/__anon\w+/, "{...}");
  switch (kind) {
    case "macro":
      return respace(`#define ${name}${signature}`);
    case "enumerator":
      return `enum ${scope.includes("__anon") ? "" : `${scope} `}{ ${name} }`;
    case "function":
    case "prototype":
      return respace(`${type} ${name}${signature}`).replaceAll("__kernel_size_t", "size_t");
    case "typedef":
      return respace(`typedef ${declarator(type, name)}`);
    case "externvar":
    case "variable":
      return respace(`extern ${declarator(type, name)}`);
    default:
      return `${kind} ${name}`;
  }
}

/** Gives each name's declarations, the most basic header's first, and each struct's members. */
export function readDeclarations(roots) {
  const headers = headersIn(roots);
  const includes = countIncludes(headers);
  const popularity = ({ header }) => includes.get(header) ?? 0;
  headers.sort((a, b) => a.rank - b.rank || popularity(b) - popularity(a));
  const names = new Map(headers.map(({ path, header }) => [path, header]));

  const declarations = new Map();
  const members = new Map();
  const add = (map, key, value) => map.set(key, [...(map.get(key) ?? []), value]);
  for (const tag of tagsOf(headers)) {
    if (tag.kind === "member") add(members, ownerOf(tag), tag.name);
    else if (!isMisread(tag)) add(declarations, tag.name, { ...tag, header: names.get(tag.path) });
  }
  return { declarations, members };
}
