// `kmod replay --step`: a recorded run, one line at a time, forwards and backwards.
import { Box, Text, useApp } from "ink";
import { useState } from "react";
import type { Moment, Timeline } from "../../check/explain/timeline.ts";
import { clamp, Line, showFullScreen, useKeys, useScreenSize } from "./screen.tsx";
import {
  nextChange,
  nextFinding,
  nextSwitch,
  oneLine,
  sharedValues,
  sourceLine,
  taskName,
  taskStates,
} from "./steps.ts";

const KEYS = "q quit  left/right line  up/down task switch  c/C change  f finding  g/G ends";
const COLOURS = ["cyan", "magenta", "green", "blue", "yellow"];
const MOST_VALUES = 3;

const colourOf = (task: number) => COLOURS[task % COLOURS.length];

interface Place {
  timeline: Timeline;
  at: number;
}

function Source({ timeline, at, lines }: Place & { lines: number }) {
  const { file, line, task } = timeline.moments[at] as Moment;
  const length = timeline.sources[file]?.trimEnd().split("\n").length ?? 0;
  const first = clamp(line - (lines >> 1), 1, Math.max(1, length - lines + 1));
  const states = taskStates(timeline, at);
  return Array.from({ length: Math.min(lines, length) }, (_, row) => {
    const number = first + row;
    const other = states.find(
      ({ last, ended }) => !ended && last.file === file && last.line === number,
    );
    const here = number === line;
    const marked = here ? task : other?.last.task;
    return (
      <Line key={number} bold={here} color={marked === undefined ? undefined : colourOf(marked)}>
        {`${here ? ">" : other ? "*" : " "}${String(number).padStart(4)} | ${sourceLine(timeline, file, number)}`}
      </Line>
    );
  });
}

function Tasks({ timeline, at, most }: Place & { most: number }) {
  const current = timeline.moments[at]?.task;
  const states = taskStates(timeline, at);
  const shown = states
    .toSorted((a, b) => Number(a.ended) - Number(b.ended) || b.index - a.index)
    .slice(0, most);
  return states
    .filter((state) => shown.includes(state))
    .flatMap(({ last, ended }) => [
      <Line key={last.task} color={colourOf(last.task)} bold={last.task === current}>
        {`${last.task === current ? ">" : ended ? " " : "*"} ${taskName(timeline, last.task)}${ended ? "  done" : ""}`}
        <Text color="yellow">
          {last.locks.length > 0 && oneLine(`  holds ${last.locks.join(", ")}`)}
        </Text>
        <Text dimColor>{last.sleeps && oneLine(`  waits for ${last.sleeps}`)}</Text>
      </Line>,
      <Line key={`${last.task} line`} dimColor>
        {`    ${oneLine(last.file.replace(/^.*\//, ""))}:${last.line}  ${sourceLine(timeline, last.file, last.line).trim()}`}
      </Line>,
    ]);
}

export function Stepper({ timeline }: { timeline: Timeline }) {
  const { exit } = useApp();
  const { width, height } = useScreenSize();
  const { moments, findings, skipped } = timeline;
  const last = moments.length - 1;
  const [at, setAt] = useState(0);

  function destination(from: number, key: string): number {
    if (["rightArrow", "return", " ", "n"].includes(key)) return from + 1;
    if (["leftArrow", "p", "b"].includes(key)) return from - 1;
    if (key === "downArrow" || key === "upArrow")
      return nextSwitch(timeline, from, key === "downArrow" ? 1 : -1);
    if (key === "c" || key === "C") return nextChange(timeline, from, key === "c" ? 1 : -1);
    if (key === "f") return nextFinding(timeline, from);
    return { home: 0, end: last }[key] ?? from;
  }
  useKeys((key) => {
    if (key === "q" || key === "escape") exit();
    else setAt((from) => clamp(destination(from, key), 0, last));
  });

  const moment = moments[at] as Moment;
  const isHere = (kind: string) =>
    moment.findings.includes(kind) ||
    (at === last && !moments.some((each) => each.findings.includes(kind)));
  const found = findings.filter(({ kind }) => isHere(kind)).slice(0, 2);
  const mostValues = clamp(height - 16, 1, MOST_VALUES);
  const values = sharedValues(timeline, at).slice(0, mostValues);
  const mostTasks = Math.min(clamp((height - 17) >> 1, 1, 6), timeline.tasks.length);
  // The source keeps its size from step to step, so that the eye can stay on it.
  const lines = Math.max(1, height - 5 - 2 * mostTasks - mostValues);
  const place = moment.function.startsWith("(") ? moment.function : `${moment.function}()`;

  return (
    <Box flexDirection="column" width={width} height={height}>
      <Line bold>
        {`step ${skipped + at + 1} of ${skipped + moments.length}: ${oneLine(`${place} in ${moment.file}`)}`}
      </Line>
      <Box flexDirection="column" flexGrow={1} height={height - 2} overflow="hidden">
        <Box flexDirection="column" height={lines} flexShrink={0}>
          <Source timeline={timeline} at={at} lines={lines} />
        </Box>
        {found.length === 0 && <Line> </Line>}
        {found.map(({ kind, severity, message }) => (
          <Line key={kind + message} bold color={severity === "error" ? "red" : "yellow"}>
            {oneLine(`${severity}[${kind}]: ${message}`)}
          </Line>
        ))}
        <Line bold>Tasks, each after the line shown</Line>
        <Tasks timeline={timeline} at={at} most={mostTasks} />
        <Line
          bold
        >{`Shared values${values.length === 0 ? ": none written yet" : ", latest first"}`}</Line>
        {values.map(({ name, value, before, fresh, task }) => (
          <Line
            key={name}
            bold={fresh}
            dimColor={!fresh}
            color={fresh ? colourOf(task) : undefined}
          >
            {oneLine(
              `${fresh ? ">" : " "} ${name} = ${value}${before === undefined ? "" : `  (was ${before})`}`,
            )}
          </Line>
        ))}
      </Box>
      <Line dimColor>{KEYS}</Line>
    </Box>
  );
}

export function showStepper(timeline: Timeline): Promise<void> {
  return showFullScreen(<Stepper timeline={timeline} />);
}
