// Writes include/kmod/linux-names.json, the paths and names that Linux has and include/ does not:
// `npm run linux-names`. It needs Debian's headers for Linux 6.12 and Universal Ctags.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { amd64, DIRECTORIES, resolveHeader, run } from "../headers/debian-headers.js";
import { loadSources, root } from "../load-sources.js";

/** The headers that a driver might include. */
const PUBLIC =
  /^(linux\/((device|dma|gpio|iio|input|mtd|net\w*|pinctrl|regulator|sched|spi|usb)\/)?|(asm|asm\/fpu|asm-generic|crypto|drm|kunit|media|net|scsi|sound|trace|video)\/)[^/]+\.h$/;

/** The areas that courses reach for. Names are listed for these, and for the namesakes of ours. */
const AREAS = `acpi cdrom clk console cpufreq dmaengine etherdevice eventfd firmware fs_context
  genhd hid hwmon i2c if_ether iio/iio in inet ip keyboard kexec mount namei netdevice netfilter
  netlink of_gpio pci pm_runtime pwm reboot regmap regulator/consumer rtc serdev serial_core skbuff
  spi/spi suspend sysctl tcp tracepoint tty_flip tty_ldisc udp uio_driver usb watchdog`
  .split(/\s+/)
  .map((name) => `linux/${name}.h`)
  .concat("asm/fpu/api.h")
  .filter(resolveHeader);

const { libraryIn, reachOf } = await loadSources([
  'export * from "../scripts/headers/catalog.ts";',
]);
const library = libraryIn(join(root, "include"));
const ours = library.headers.map(({ path }) => path);
const reach = new Map(ours.map((path) => [path, reachOf(library, path)]));

/** Ours that holds what Linux has in an internal header, or in one of the same name. */
function counterpart(path) {
  const plain = path.replace(/^uapi\//, "").replace(/^(asm|asm-generic|vdso)\//, "linux/");
  return [path, plain, plain.replace(/_types\.h$/, ".h")].find((each) => library.has(each));
}

const includes = new Map();

/** Whatever the configuration, so it errs on the side of visible. */
function includedBy(path) {
  if (!includes.has(path)) {
    const file = resolveHeader(path);
    const text = file ? readFileSync(file, "latin1") : "";
    includes.set(
      path,
      Array.from(text.matchAll(/^#\s*include\s*<(.*)>/gm), (match) => match[1]),
    );
  }
  return includes.get(path);
}

/** The fewest of ours that make visible what this header of Linux's does. */
function visibleThrough(path) {
  const walked = new Set([path]);
  for (const each of walked) {
    if (!library.has(each)) for (const next of includedBy(each)) walked.add(next);
  }
  const found = new Set([...walked].flatMap((each) => counterpart(each) ?? []).sort());
  for (const one of found) {
    if ([...found].some((other) => other !== one && reach.get(other).has(one))) found.delete(one);
  }
  return [...found].join(" ");
}

function otherHeaders() {
  const paths = DIRECTORIES.filter(existsSync).flatMap((directory) =>
    readdirSync(directory, { recursive: true }),
  );
  const groups = {};
  for (const path of [...new Set(paths)].sort()) {
    if (!PUBLIC.test(path) || library.has(path)) continue;
    const key = visibleThrough(path);
    groups[key] = groups[key] ? `${groups[key]} ${path}` : path;
  }
  return groups;
}

const exportedSymbols = new Set(
  readFileSync(join(amd64, "Module.symvers"), "latin1").match(/(?<=^\S+\t)\w+/gm),
);

function isWorthListing({ name, kind, signature }, path) {
  if (name.startsWith("_") || Object.values(library.entries).some((names) => names.has(name))) {
    return false;
  }
  if (kind === "prototype" || kind === "externvar") return exportedSymbols.has(name);
  if (kind === "macro" && !signature) return /^linux\/(i2c|pci|spi\/spi|usb)\.h/.test(path);
  return kind === "function" || kind === "macro" || kind === "struct";
}

function otherNames() {
  const paths = [...ours.filter(resolveHeader), ...AREAS];
  const pathOf = new Map(paths.map((path) => [resolveHeader(path), path]));
  // x86 declares its port functions through a macro, which Ctags does not expand.
  pathOf.set(resolveHeader("asm-generic/io.h"), "linux/io.h");
  const options = "--options=NONE --quiet --language-force=C --kinds-C=+px --fields=+S";
  const output = ["--output-format=json", "-f", "-", "-L", "-"];
  const { stdout } = run(
    "ctags",
    [...options.split(" "), ...output],
    [...pathOf.keys()].join("\n"),
  );
  const homes = new Map();
  for (const line of stdout.trim().split("\n")) {
    const tag = JSON.parse(line);
    const path = pathOf.get(tag.path);
    if (!homes.has(tag.name) && isWorthListing(tag, path)) homes.set(tag.name, path);
  }
  const names = {};
  for (const [name, path] of homes) names[path] = names[path] ? `${names[path]} ${name}` : name;
  return names;
}

const contents = { headers: otherHeaders(), names: otherNames() };
writeFileSync(
  join(root, "include/kmod/linux-names.json"),
  `${JSON.stringify(contents, null, 2)}\n`,
);
