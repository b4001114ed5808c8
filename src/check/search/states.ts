// Commands whose harm depends on a mode or a size that earlier commands have set.
import type { Step } from "../trial/scenario.ts";
import { asSteps, fileOf, write } from "../trial/steps.ts";
import type { Attempt } from "./campaign.ts";
import type { Repertoire } from "./repertoire.ts";
import { tourOf } from "./sequences.ts";
import type { Strategy } from "./turns.ts";

const LONGEST_PREFIX = 30;
const MAX_FILES = 2;
const MAX_LENGTHS = 8;
const MAX_WORDS = 8;

/** Those whose driver sees what is written. A disk's sees only blocks. */
function writableFiles({ files, moves }: Repertoire): string[] {
  const written = new Set(moves.filter(({ command }) => command.verb === "write").map(fileOf));
  return files
    .flatMap(({ path, size }) => (written.has(path) && !size ? path : []))
    .slice(0, MAX_FILES);
}

/** Longer and longer, so that the last to be taken is the longest. */
function growingWrites(repertoire: Repertoire): Step[] {
  const all = repertoire.vocabulary.lengths.filter((each) => each > 3).toSorted((a, b) => a - b);
  const lengths = all.filter((_, i) => i % Math.ceil(all.length / MAX_LENGTHS) === 0);
  return writableFiles(repertoire).flatMap((path) =>
    asSteps(lengths.map((length) => write(path, "a".repeat(length)))),
  );
}

/** A setting grows, is filled and shrinks again, while the others stand at their largest. */
function* resizing(repertoire: Repertoire): Strategy {
  const { ranges } = repertoire.extremes;
  if (repertoire.files.every(({ size, writable }) => size || !writable)) return;
  for (const range of ranges) {
    if (!repertoire.isFirst(`range ${JSON.stringify(range)}`)) continue;
    const others = ranges.filter((each) => each !== range).slice(0, 3);
    const grown = asSteps([range, ...others].map(({ highest }) => highest));
    const looks = tourOf(repertoire).toReversed();
    const shrink = { command: range.lowest };
    repertoire.campaign.attempt({
      steps: [...grown, ...growingWrites(repertoire), shrink, ...looks],
    });
    yield;
  }
}

/** Whether it got somewhere new by commands in a row, and nothing else. */
function openedUp({ plan, surface }: Attempt): boolean {
  const { steps, faults, early } = plan;
  const plain = !faults?.length && !early && !steps.some(({ background }) => background);
  return surface !== undefined && plain && steps.length > 0 && steps.length <= LONGEST_PREFIX;
}

/** What comes next in a protocol: a word of the module's own, or data. */
function* goingOn(repertoire: Repertoire, { plan }: Attempt): Strategy {
  const { campaign, vocabulary } = repertoire;
  const last = plan.steps.at(-1) as Step;
  const { command } = last;
  const isWord = command.verb === "write" && vocabulary.words.includes(command.data.trimEnd());
  if (plan.steps.length === 1 && !isWord && command.verb !== "ioctl") return;
  const words = writableFiles(repertoire).flatMap((path) =>
    asSteps(vocabulary.words.slice(0, MAX_WORDS).map((word) => write(path, `${word}\n`))),
  );
  for (const next of [words, growingWrites(repertoire)]) {
    if (next.length === 0) continue;
    campaign.attempt({ steps: [...plan.steps, ...next, ...tourOf(repertoire)] });
    yield;
  }
}

/** Works through the corpus, and ends when it has caught up. */
export function* states(repertoire: Repertoire, from: { next: number }): Strategy {
  const { corpus } = repertoire.campaign;
  yield* resizing(repertoire);
  while (from.next < corpus.length) {
    const attempt = corpus[from.next++] as Attempt;
    if (openedUp(attempt)) yield* goingOn(repertoire, attempt);
  }
}
