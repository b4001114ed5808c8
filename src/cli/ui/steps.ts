// What is so at one moment of a timeline, and the moments that are worth jumping to.
import type { Moment, Timeline } from "../../check/explain/timeline.ts";
import { escapeControls } from "../../report/text.ts";

type Direction = 1 | -1;

export function oneLine(text: string): string {
  return escapeControls(text).replace(/[\t\n]/g, "  ");
}

export function sourceLine({ sources }: Timeline, file: string, line: number): string {
  return oneLine(sources[file]?.split(/\r?\n/, line)[line - 1] ?? "");
}

export function taskName({ tasks }: Timeline, task: number): string {
  return oneLine(`${tasks[task]?.command ?? tasks[task]?.comm} (pid ${tasks[task]?.pid})`);
}

/** Each task that has run by then, with its latest moment. It has `ended` if nothing more will come of it. */
export function taskStates({ moments }: Timeline, at: number) {
  const latest = new Map<number, number>();
  for (let index = 0; index <= at; index++) latest.set(moments[index]?.task as number, index);
  const toRun = new Set(moments.slice(at).map(({ task }) => task));
  return [...latest].map(([task, index]) => {
    const last = moments[index] as Moment;
    return { index, last, ended: !toRun.has(task) && !last.sleeps && last.locks.length === 0 };
  });
}

/** What has been written by then, latest first. It is `fresh` if that moment wrote it. */
export function sharedValues({ moments }: Timeline, at: number) {
  const values = new Map<
    string,
    { name: string; value: string; before?: string; fresh: boolean; task: number }
  >();
  for (const [index, { changes, task }] of moments.slice(0, at + 1).entries()) {
    for (const { name, value } of changes) {
      const before = values.get(name)?.value;
      values.delete(name);
      values.set(name, { name, value, before, fresh: index === at, task });
    }
  }
  return [...values.values()].reverse();
}

function search(
  moments: readonly Moment[],
  from: number,
  direction: Direction,
  test: (index: number) => boolean,
) {
  for (let index = from + direction; moments[index]; index += direction)
    if (test(index)) return index;
  return undefined;
}

/** The next moment at which another task takes over. */
export function nextSwitch({ moments }: Timeline, from: number, direction: Direction): number {
  const isSwitch = (index: number) => moments[index]?.task !== moments[index - 1]?.task;
  return search(moments, from, direction, isSwitch) ?? from;
}

export function nextChange({ moments }: Timeline, from: number, direction: Direction): number {
  return search(moments, from, direction, (index) => !!moments[index]?.changes.length) ?? from;
}

/** It wraps around. A finding that belongs to no line, such as a leak, is at the end. */
export function nextFinding({ moments }: Timeline, from: number): number {
  const hasFinding = (index: number) => !!moments[index]?.findings.length;
  return (
    search(moments, from, 1, hasFinding) ?? search(moments, -1, 1, hasFinding) ?? moments.length - 1
  );
}

/** Every step as text, for where no key can be pressed. */
export function formatSteps(timeline: Timeline): string {
  const lines = timeline.moments.flatMap(
    ({ task, file, line, locks, changes, sleeps, findings }, index) => {
      const notes = [
        ...changes.map(({ name, value }) => `${name} = ${value}`),
        ...(locks.length > 0 ? [`holds ${locks.join(", ")}`] : []),
        ...(sleeps ? [`waits for ${sleeps}`] : []),
        ...findings.map((kind) => `finding: ${kind}`),
      ];
      const text = `  ${file}:${line}  ${sourceLine(timeline, file, line).trim()}`;
      const heading =
        timeline.moments[index - 1]?.task === task ? [] : [`${taskName(timeline, task)}:`];
      return [...heading, oneLine(notes.length > 0 ? `${text}  [${notes.join("; ")}]` : text)];
    },
  );
  const skipped = timeline.skipped > 0 ? [`(${timeline.skipped} earlier steps are left out)`] : [];
  return `${[...skipped, ...lines].join("\n")}\n\n`;
}
