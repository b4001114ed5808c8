// Commands whose harm depends on a mode or a size that earlier commands have set.
import type { Step } from "../trial/scenario.ts";
import { asSteps, fileOf, write } from "../trial/steps.ts";
import type { Attempt } from "./campaign.ts";
import type { InputPool } from "./input-pool.ts";
import { smokeTestOf } from "./sequences.ts";
import type { Strategy } from "./strategy.ts";

const LONGEST_PREFIX = 30;
const MAX_FILES = 2;
const MAX_LENGTHS = 8;
const MAX_WORDS = 8;

/** Those whose driver sees what is written. A disk's sees only blocks. */
function writableFiles({ files, novelInputs }: InputPool): string[] {
  const written = new Set(
    novelInputs.filter(({ command }) => command.verb === "write").map(fileOf),
  );
  return files
    .flatMap(({ path, size }) => (written.has(path) && !size ? path : []))
    .slice(0, MAX_FILES);
}

/** Longer and longer, so that the last to be taken is the longest. */
function growingWrites(pool: InputPool): Step[] {
  const all = pool.dictionary.lengths.filter((each) => each > 3).toSorted((a, b) => a - b);
  const lengths = all.filter((_, i) => i % Math.ceil(all.length / MAX_LENGTHS) === 0);
  return writableFiles(pool).flatMap((path) =>
    asSteps(lengths.map((length) => write(path, "a".repeat(length)))),
  );
}

/** A setting grows, is filled and shrinks again, while the others stand at their largest. */
function* resizing(pool: InputPool): Strategy {
  const { ranges } = pool.extremes;
  if (pool.files.every(({ size, writable }) => size || !writable)) return;
  for (const range of ranges) {
    if (!pool.isFirst(`range ${JSON.stringify(range)}`)) continue;
    const others = ranges.filter((each) => each !== range).slice(0, 3);
    const grown = asSteps([range, ...others].map(({ highest }) => highest));
    const looks = smokeTestOf(pool).toReversed();
    const shrink = { command: range.lowest };
    pool.campaign.attempt({
      steps: [...grown, ...growingWrites(pool), shrink, ...looks],
    });
    yield;
  }
}

/** Whether it got somewhere new by commands in a row, and nothing else. */
function reachedNewState({ plan, surface }: Attempt): boolean {
  const { steps, faults, early } = plan;
  const plain = !faults?.length && !early && !steps.some(({ background }) => background);
  return surface !== undefined && plain && steps.length > 0 && steps.length <= LONGEST_PREFIX;
}

/** What comes next in a protocol: a word of the module's own, or data. */
function* continuations(pool: InputPool, { plan }: Attempt): Strategy {
  const { campaign, dictionary } = pool;
  const last = plan.steps.at(-1) as Step;
  const { command } = last;
  const isWord = command.verb === "write" && dictionary.words.includes(command.data.trimEnd());
  if (plan.steps.length === 1 && !isWord && command.verb !== "ioctl") return;
  const words = writableFiles(pool).flatMap((path) =>
    asSteps(dictionary.words.slice(0, MAX_WORDS).map((word) => write(path, `${word}\n`))),
  );
  for (const next of [words, growingWrites(pool)]) {
    if (next.length === 0) continue;
    campaign.attempt({ steps: [...plan.steps, ...next, ...smokeTestOf(pool)] });
    yield;
  }
}

/** Works through the corpus, and ends when it has caught up. */
export function* states(pool: InputPool, from: { next: number }): Strategy {
  const { corpus } = pool.campaign;
  yield* resizing(pool);
  while (from.next < corpus.length) {
    const attempt = corpus[from.next++] as Attempt;
    if (reachedNewState(attempt)) yield* continuations(pool, attempt);
  }
}
