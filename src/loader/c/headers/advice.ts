// What to tell someone whose name or header is not found.
import { nearestName } from "../../nearest-name.ts";
import { adviseOnUse } from "../api-changes.ts";
import type { Advice, NameSpace } from "../preprocessed.ts";
import type { HeaderName } from "../preprocessor/header-name.ts";
import type { Header } from "./header-index.ts";
import type { IncludedHeaders } from "./included.ts";
import type { Library } from "./library.ts";
import { adviseOnDropped, linuxHeadersWith } from "./linux-names.ts";

export interface Circumstances {
  readonly headers: IncludedHeaders;
  /** The headers of Linux's that the file includes and kmod does not have. */
  readonly absentHeaders: ReadonlySet<string>;
}

/** The C library's headers, and what a module has in their place. */
const USER_SPACE_HEADERS = new Map([
  ["stdio.h", "pr_info() and snprintf() from <linux/kernel.h>"],
  ["stdlib.h", "kmalloc() and kfree() from <linux/slab.h>"],
  ["malloc.h", "kmalloc() and kfree() from <linux/slab.h>"],
  ["assert.h", "WARN_ON() from <linux/bug.h>"],
  ["math.h", "the integer arithmetic of <linux/math.h>"],
  ["pthread.h", "<linux/kthread.h> and <linux/mutex.h>"],
  ["unistd.h", "the kernel's own functions, such as msleep() from <linux/delay.h>"],
  ["signal.h", "<linux/sched/signal.h>"],
  ["time.h", "<linux/jiffies.h> or <linux/ktime.h>"],
  ...["stdint.h", "stdbool.h", "inttypes.h"].map((path) => [path, "<linux/types.h>"] as const),
]);

const USER_SPACE_FUNCTIONS = new Map(
  Object.entries({
    printf: "pr_info()",
    fprintf: "pr_err()",
    puts: "pr_info()",
    malloc: "kmalloc(size, GFP_KERNEL)",
    calloc: "kcalloc(count, size, GFP_KERNEL)",
    realloc: "krealloc(pointer, size, GFP_KERNEL)",
    free: "kfree()",
    strdup: "kstrdup(string, GFP_KERNEL)",
    atoi: "kstrtoint()",
    strtol: "kstrtol()",
    sleep: "ssleep()",
    usleep: "usleep_range()",
    rand: "get_random_u32()",
    assert: "WARN_ON()",
  }),
);

const SUBSYSTEMS: [headers: RegExp, name: string][] = [
  [/\/pci/, "PCI"],
  [/\/usb/, "USB"],
  [/^net\/|\/(net|skbuff|etherdevice|ethtool|if_|in6?\.h|ip\.h|tcp|udp|socket|inet)/, "networking"],
  [/\/i2c/, "I2C"],
  [/\/spi\//, "SPI"],
  [/\/(tty|serial)/, "tty drivers"],
  [/\/dma/, "DMA"],
];

const NO_C_LIBRARY = "A kernel module has no C library";

export function adviseOnHeader({ path, quoted }: HeaderName, library: Library): string | undefined {
  const dropped = adviseOnDropped(path);
  if (dropped) return dropped;
  const twin = `linux/${path.replace(/^sys\//, "")}`;
  const instead = USER_SPACE_HEADERS.get(path) ?? (!quoted && library.has(twin) && `<${twin}>`);
  if (instead) return `${NO_C_LIBRARY}: use ${instead}.`;
  if (path.startsWith("sys/")) return `${NO_C_LIBRARY}, and so no <sys/...> headers.`;
  const near = nearestName(path, [...library.numbers.keys()]);
  if (near) return `Did you mean <${near}>?`;
  return path.startsWith("linux/") ? undefined : "Name the directory that it is in with -I.";
}

/** The header that gives `name`, if the file does not include it. */
function homeOf(name: string, space: NameSpace, headers: IncludedHeaders): string | undefined {
  const { entries, headers: all } = headers.library;
  const entry = entries[space].get(name) ?? (space === "tag" ? [] : entries.macro.get(name));
  const home = entry?.[0]?.[0];
  return home === undefined || headers.hasIncluded(home) ? undefined : (all[home] as Header).path;
}

function limitOfKmod(name: string, header: string): Advice {
  const subsystem = SUBSYSTEMS.find(([pattern]) => pattern.test(header))?.[1];
  const reason = subsystem ? `kmod does not model ${subsystem}` : "kmod does not have it";
  return {
    message: `'${name}' is in Linux's <${header}>, but ${reason}`,
    help: "This is a limit of kmod's, and no mistake in the module.",
  };
}

function visibleNames(space: NameSpace, headers: IncludedHeaders): string[] {
  const { entries } = headers.library;
  const tables = space === "tag" ? [entries.tag] : [entries.ordinary, entries.macro];
  return tables
    .flatMap((table) => [...table])
    .filter(([name, [entry]]) => entry && headers.hasIncluded(entry[0]) && !/^__kmod/.test(name))
    .map(([name]) => name);
}

export function adviseOn(
  name: string,
  space: NameSpace,
  declared: Iterable<string>,
  { headers, absentHeaders }: Circumstances,
): Advice {
  const home = homeOf(name, space, headers);
  const change = space === "ordinary" ? adviseOnUse(name, "undeclared") : undefined;
  if (home) return { help: `It is declared in <${home}>: add #include <${home}>.` };
  if (change) return change;
  const instead = space === "ordinary" && USER_SPACE_FUNCTIONS.get(name);
  if (instead) return { help: `${NO_C_LIBRARY}: use ${instead}.` };

  const inLinux = linuxHeadersWith(name);
  const header = inLinux.find((path) => absentHeaders.has(path)) ?? inLinux[0];
  if (header) return limitOfKmod(name, header);

  const known = [...declared, ...visibleNames(space, headers)].filter((each) => each !== name);
  // Any short name is within two letters of another.
  const near = name.length > 3 && nearestName(name, known);
  if (near) return { help: `Did you mean '${near}'?` };
  if (absentHeaders.size === 0) return {};
  const list = Array.from(absentHeaders, (path) => `<${path}>`).join(" or ");
  return { help: `If it is from ${list}, this is a limit of kmod's, which lacks that header.` };
}
