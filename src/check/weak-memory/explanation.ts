// Words a stale read: which store it saw, the barrier that would forbid that, and where it can happen.
import { basename } from "node:path";
import type { Finding } from "../../kernel/core/finding.ts";
import type { LabelledSite } from "../../kernel/core/report.ts";
import type { Site } from "../../kernel/core/site.ts";
import { describeValue } from "../../kernel/data/cast.ts";
import { WaitQueue } from "../../kernel/sched/wait-queue.ts";
import { sameLine, withSites } from "../sites.ts";
import type { StaleRead } from "./stale-reads.ts";

const ANY_MACHINE = "Any multiprocessor can do this, x86 included.";
const WEAK_MACHINES = "Arm, POWER and RISC-V can do this; x86 cannot.";
const SOME_MACHINES =
  "It takes a machine on which CPUs see a store at different times, such as POWER, or one that reorders the other task's accesses.";

interface Diagnosis {
  readonly advice: string;
  readonly machines: string;
  readonly sites: readonly LabelledSite[];
}

function at(site: Site | undefined): string {
  return site ? `${basename(site.source.path)}:${site.line}` : "a line of the kernel's";
}

/** The task had seen a later store, and took that to mean that the earlier one was there too. */
function messagePassing(read: StaleRead): Diagnosis | undefined {
  const { site, missed, location, newestRead, unorderedRead } = read;
  const flag = newestRead?.saw;
  if (!newestRead || !flag || flag.number < missed.number) return undefined;
  const writerOrders = (flag.carried[location.index] ?? 0) >= missed.number;
  const oneWriter = flag.task === missed.task;
  const forWriter = oneWriter
    ? `Put smp_wmb() between the stores at ${at(missed.site)} and ${at(flag.site)}, or make the second smp_store_release().`
    : `Make the store at ${at(flag.site)} smp_store_release(), and so each store that leads to it from ${at(missed.site)}.`;
  const forReader = `Put smp_rmb() between the reads at ${at(newestRead.site)} and ${at(site)}, or make the first smp_load_acquire().`;
  const readerOrders = !writerOrders && !unorderedRead;
  return {
    advice: [writerOrders ? [] : forWriter, readerOrders ? [] : forReader].flat().join(" "),
    machines: oneWriter || !readerOrders ? WEAK_MACHINES : SOME_MACHINES,
    sites: [
      ["this later store was seen first", flag.site],
      ["by this read", newestRead.site],
    ],
  };
}

/** The task stored and then read, and the read went ahead while the store was still in its buffer. */
function storeBuffering({
  site,
  location,
  unorderedWrite,
  missed,
  fenced,
}: StaleRead): Diagnosis | undefined {
  if (!unorderedWrite) return undefined;
  const other = location.holder instanceof WaitQueue ? ", or use wq_has_sleeper()" : "";
  const partner = fenced ? "" : ` It pairs with one after the store at ${at(missed.site)}.`;
  return {
    advice: `Put smp_mb() between the store at ${at(unorderedWrite.site)} and the read at ${at(site)}${other}.${partner}`,
    machines: ANY_MACHINE,
    sites: [["the read overtook this store", unorderedWrite.site]],
  };
}

function diagnose(read: StaleRead): Diagnosis {
  const { site, missed, unorderedRead } = read;
  const before = unorderedRead ? `, and another before the read at ${at(site)}` : "";
  return (
    messagePassing(read) ??
    storeBuffering(read) ?? {
      advice: `Put smp_mb() after the store at ${at(missed.site)}${before}.`,
      machines:
        "Arm, POWER or RISC-V can do this, and x86 too if that store is followed by a read.",
      sites: [],
    }
  );
}

function whatWasSeen({ value, store, location }: StaleRead): string {
  if (location.holder instanceof WaitQueue)
    return value ? "a waiter that had left" : "the queue still empty";
  return `the older value, ${describeValue(value)}${store.site ? `, from ${at(store.site)}` : ""}`;
}

/** In a few sentences, for where there is no finding to add it to. */
export function describeStaleRead(read: StaleRead): string {
  const { advice, machines } = diagnose(read);
  return `The read at ${at(read.site)} saw ${whatWasSeen(read)}, and missed the store at ${at(read.missed.site)}. ${advice} ${machines}`;
}

/** A finding that takes these stale reads to happen. The first of them becomes its first site. */
export function withStaleReads(finding: Finding, reads: readonly StaleRead[]): Finding {
  if (reads.length === 0) return finding;
  const diagnoses = reads.map(diagnose);
  const involved = reads.flatMap((read, index): LabelledSite[] => [
    [`this read saw ${whatWasSeen(read)}`, read.site],
    [
      `it missed this ${read.location.holder instanceof WaitQueue ? "waiter" : "store"}`,
      read.missed.site,
    ],
    ...(diagnoses[index] as Diagnosis).sites,
  ]);
  const { sites, sources } = withSites({ ...finding, sites: [] }, involved);
  // A line keeps what the finding said of it, beside what is said of it here.
  const labelled = sites.map((site) => {
    const own = finding.sites.find((each) => sameLine(each, site));
    return own ? { ...site, label: `${site.label}; ${own.label}` } : site;
  });
  const others = finding.sites.filter((own) => !sites.some((site) => sameLine(own, site)));
  const machines = new Set(diagnoses.map((each) => each.machines));
  return {
    ...finding,
    message: `${finding.message}, because a memory barrier is missing`,
    sites: [...labelled, ...others],
    sources,
    help: [...new Set(diagnoses.map(({ advice }) => advice))].join(" "),
    linux: `${[...machines].join(" ")} ${finding.linux}`,
  };
}
