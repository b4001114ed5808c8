import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { checkFile, filesIn, kindsIn, REPOSITORY } from "./support.ts";

/**
 * The ported cases follow their C originals, which were written to be driven by one transcript.
 * These have real faults that it does not meet.
 */
const FAULTS = {
  // Its reads never move the position, so cat prints digests for ever.
  "crypto/crypto.ts": ["warning endless-read"],
  // One file shows counts that the writes to another update with no lock.
  "debugfs-files/debugfs_files.ts": ["error data-race"],
  "debugfs-values/debugfs_values.ts": ["warning data-race"],
  // Two ioctls may start the hrtimer while its callback moves it, and reset a running count.
  "deferred/deferred.ts": ["error kernel-warning", "warning data-race"],
  // A flush cannot be interrupted while the work waits for another ioctl.
  "deferred/deferred_work.ts": ["warning hung-task"],
  // "unlock" can reach enable_irq before "lock" has reached disable_irq.
  "gpio/gpio.ts": ["error unbalanced-enable"],
  // synchronize_irq does not keep the next interrupt away from the count that is then read.
  "irq/irq_thread.ts": ["error data-race", "warning hung-task"],
  // A store adds to the brightness with no lock.
  "leds/leds.ts": ["error data-race"],
  // A bitmap is printed with plain reads while set_bit changes it.
  "locks/locks.ts": ["error data-race"],
  // Writers share a buffer with no lock.
  "block/ramdisk.ts": ["error data-race"],
  "mmap/mmap.ts": ["error data-race"],
  "sound/sound.ts": ["error data-race", "warning data-race"],
  "sysfs/sysfs.ts": ["error data-race", "warning data-race"],
  // Settings are stored with no lock and no WRITE_ONCE.
  "strings/strings.ts": ["warning data-race"],
  "sysfs/sysfs_lamp.ts": ["warning data-race"],
  "sysfs/sysfs_tray.ts": ["warning data-race"],
};

/** These take a long search, or a lucky seed. */
const RARE_FAULTS = {
  // A write to a full tube returns 0 if the valve shuts and opens again between its two tests.
  "blocking/blocking.ts": ["warning endless-write"],
  // A write can add a note under a directory that exit has just removed.
  "procfs/procfs.ts": ["error removed-entry"],
};

/** These cases show what calls return, and take no care of callers other than their transcript. */
const SHORTCUTS = {
  // It goes on after proc_mkdir has failed.
  "boundaries/boundaries.ts": ["error left-registered"],
  // It goes on after proc_mkdir has failed.
  "entries/entries.ts": ["error kernel-warning"],
  // A write looks at its first byte whatever the count, and a read returns what a parameter says.
  "fileops/fileops.ts": ["warning user-buffer-overflow", "warning wrong-read-count"],
  // If one allocation fails, it leaves the others.
  "formats/formats.ts": ["error left-registered", "error memory-leak"],
  // It takes names twice on purpose, and goes on after misc_register has failed.
  "nodes/nodes.ts": ["warning duplicate-name", "error kernel-warning"],
  // Its next() forgets the position when asked to, and it goes on after proc_mkdir has failed.
  "records/records.ts": ["error seq-position", "error left-registered"],
  // Its init waits for an interrupt, and check raises none until init has returned.
  "staging/staging.ts": ["warning hung-task"],
  // staging.ts, which it loads first, waits for its interrupt even if request_irq has failed.
  "staging/staging_user.ts": ["warning hung-task", "error hung-task"],
  // Two writers share one timer and one completion, and an empty write still has a byte read.
  "timing/timing.ts": ["error data-race", "warning user-buffer-overflow", "warning hung-task"],
};

/** What a check of the C original finds besides. */
const IN_C = {
  // `failed ? -EFAULT : size` is unsigned in C.
  "crypto/crypto.c": ["error positive-errno"],
  // It goes on after class_create has failed.
  "latch/latch.c": ["error error-pointer-dereference"],
  // Its one-letter commands work only once, and in the order of its transcript.
  "timing/timing.c": ["error left-registered", "error unbalanced-enable", "error bad-free-irq"],
};

const CASES = "fixtures/linux";
const folders = readdirSync(REPOSITORY + CASES, { withFileTypes: true }).filter((each) =>
  each.isDirectory(),
);
const modules = ["modules", ...folders.map(({ name }) => `${CASES}/${name}`)]
  .flatMap((folder) => [...filesIn(folder), ...filesIn(folder, ".c")])
  .filter((path) =>
    /export default defineModule|MODULE_LICENSE/.test(readFileSync(REPOSITORY + path, "utf8")),
  );

describe("a short check finds nothing new in", () => {
  it.each(modules)("%s", (path) => {
    const name = path.slice(CASES.length + 1);
    const ofPort = { ...FAULTS, ...RARE_FAULTS, ...SHORTCUTS }[name.replace(/\.c$/, ".ts")];
    const known = [...(ofPort ?? []), ...(IN_C[name] ?? [])];
    const found = kindsIn(checkFile(path, { steps: 250 }));
    expect(found.filter((kind) => !known.includes(kind))).toEqual([]);
  });
});

describe("a plain check finds the fault of", () => {
  it.each(Object.entries(FAULTS))("%s", (path, kinds) => {
    expect(kindsIn(checkFile(`${CASES}/${path}`))).toContain(kinds[0]);
  });
});
