// Checks the C front end against gcc, on programs that csmith makes up.
//
//   apt install csmith gcc && npm run build
//   node scripts/csmith.js [--count 1000] [--seed 1] [--keep DIRECTORY]
//
// Each program is built by gcc and loaded as a module, and both must print one checksum, with no
// finding. A program does not count if it is trivial, or if gcc's build is not quick to finish.
// `--keep` saves SEED.c and gcc's output for the next run. To see which variable differs, define
// VERBOSE at the top of a program.
import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { boot } from "../dist/testing.js";

// The arrays are small enough for a kernel's stack.
const SHAPE = `--no-argc --concise --max-funcs 4 --max-block-depth 3 --max-array-dim 2
  --max-array-len-per-dim 4 --max-expr-complexity 8`.split(/\s+/);
const DIALECT = ["-O0", "-w", "-std=gnu11", "-funsigned-char", "-fwrapv"];
const MIN_BYTES = 4000;
const MAX_MILLISECONDS = 100;

const { values: options } = parseArgs({
  options: {
    count: { type: "string", default: "1000" },
    seed: { type: "string", default: "1" },
    keep: { type: "string" },
  },
});
const directory = resolve(options.keep ?? mkdtempSync(join(tmpdir(), "csmith-")));

function run(program, args) {
  const { error, status, stderr } = spawnSync(program, args, { cwd: directory });
  if (error || status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
}

/** Writes SEED.c, and gives what gcc's build of it prints, or "" if it does not count. */
function generate(seed) {
  run("csmith", [...SHAPE, "--seed", `${seed}`, "-o", `${seed}.c`]);
  if (statSync(join(directory, `${seed}.c`)).size < MIN_BYTES) return "";
  run("gcc", [...DIALECT, `${seed}.c`, "-o", "program"]);
  const { status, stdout } = spawnSync(join(directory, "program"), { timeout: MAX_MILLISECONDS });
  return status === 0 ? stdout.toString() : "";
}

function gccOutput(seed) {
  const saved = join(directory, `${seed}.txt`);
  if (!existsSync(saved)) writeFileSync(saved, generate(seed));
  return readFileSync(saved, "utf8").trim();
}

function kmodOutput(seed) {
  const kernel = boot({ races: false });
  try {
    kernel.insmod(join(directory, `${seed}.c`));
    const output = kernel.dmesg().find((line) => line.startsWith("checksum"));
    kernel.halt();
    return output;
  } catch (error) {
    return error.message;
  }
}

mkdirSync(directory, { recursive: true });
copyFileSync(new URL("csmith/csmith.h", import.meta.url), join(directory, "csmith.h"));
const tally = { agreed: 0, differed: 0, skipped: 0 };
for (
  let seed = Number(options.seed);
  tally.agreed + tally.differed < Number(options.count);
  seed++
) {
  const expected = gccOutput(seed);
  const actual = expected && kmodOutput(seed);
  const verdict = !expected ? "skipped" : actual === expected ? "agreed" : "differed";
  tally[verdict]++;
  if (verdict === "differed")
    console.log(`seed ${seed}: gcc gives ${expected}, but kmod ${actual}`);
}
console.log(`${tally.agreed} agreed, ${tally.differed} differed, ${tally.skipped} skipped`);
if (!options.keep) rmSync(directory, { recursive: true });
process.exitCode = tally.differed > 0 ? 1 : 0;
