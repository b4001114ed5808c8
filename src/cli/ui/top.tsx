// The live view of `kmod top`.
import { Box, Text, useApp } from "ink";
import { useEffect, useState } from "react";
import { escapeControls } from "../../report/text.ts";
import type { Snapshot } from "../snapshot.ts";
import { type MemoryHistory, type Panel, panelsOf, remember, summaryOf } from "./panels.ts";
import { clamp, Line, showFullScreen, useKeys, useScreenSize } from "./screen.tsx";

export interface TopProps {
  readonly first: Snapshot;
  /** Gives nothing while no kernel runs. */
  look(): Promise<Snapshot | undefined>;
  readonly intervalMs: number;
  readonly ascii: boolean;
}

const HALTED = "the kernel has halted; this is the last that was seen of it";
const KEYS = "q quit  tab/1-7 panel  enter zoom  up/down scroll  left/right pan  p pause";
const PAN_STEP = 10;

/** The last snapshot, and why there is no newer one if there is not. */
function useKernel({ first, look, intervalMs }: TopProps, paused: boolean) {
  const [state, setState] = useState<{
    snapshot: Snapshot;
    history: MemoryHistory;
    trouble?: string;
  }>({
    snapshot: first,
    history: remember(new Map(), first),
  });
  // Each answer makes a new state, which asks the next question.
  useEffect(() => {
    if (paused) return undefined;
    let wanted = true;
    const timer = setTimeout(async () => {
      const answer = await look().catch((error: Error) => error.message);
      if (!wanted) return;
      if (typeof answer !== "object") setState({ ...state, trouble: answer ?? HALTED });
      else setState({ snapshot: answer, history: remember(state.history, answer) });
    }, intervalMs);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [state, paused, look, intervalMs]);
  return state;
}

/** Deals out `lines` one at a time, to the panels that have rows left. The log gets what is over. */
function shareOut(panels: readonly Panel[], lines: number): number[] {
  const shares = panels.map(() => 0);
  const wanted = panels.map(({ rows, heading }) => rows.length && rows.length + (heading ? 1 : 0));
  let left = lines;
  for (let round = 0; left > 0 && round < Math.max(...wanted); round++) {
    for (const [index, want] of wanted.entries()) {
      if (round >= want || left === 0) continue;
      shares[index] = round + 1;
      left--;
    }
  }
  return shares;
}

/** How many rows show in `lines`. The heading goes first when room is short. */
function capacity({ heading }: Panel, lines: number): number {
  return heading && lines > 1 ? lines - 1 : lines;
}

interface PanelProps {
  panel: Panel;
  number: number;
  lines: number;
  selected: boolean;
  /** Rows from the start, or for a panel that follows its tail, from the end. */
  scroll: number;
  pan: number;
}

function PanelView({ panel, number, lines, selected, scroll, pan }: PanelProps) {
  const { title, heading, rows, tail } = panel;
  const room = Math.min(capacity(panel, lines), rows.length);
  const offset = clamp(scroll, 0, rows.length - room);
  const first = tail ? rows.length - room - offset : offset;
  const part = room > 0 && room < rows.length ? `${first + 1}-${first + room} of ` : "";
  return (
    <>
      <Line>
        <Text
          bold
          inverse={selected}
          color="cyan"
        >{`${selected ? ">" : " "}${number} ${title} `}</Text>
        <Text dimColor>{` ${part}${rows.length || "none"}`}</Text>
      </Line>
      {room > 0 && capacity(panel, lines) < lines && (
        <Line dimColor>{`  ${heading.slice(pan)}`}</Line>
      )}
      {rows.slice(first, first + room).map(({ text, tone }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a line is known by its place
        <Line key={index} color={tone}>{`  ${text.slice(pan)}`}</Line>
      ))}
    </>
  );
}

export function Top(props: TopProps) {
  const { exit } = useApp();
  const { width, height } = useScreenSize();
  const [paused, setPaused] = useState(false);
  const [view, setView] = useState({ selected: 0, zoomed: false, scroll: 0, pan: 0 });
  const { snapshot, history, trouble } = useKernel(props, paused);

  const panels = panelsOf(snapshot, props.ascii, history);
  const body = height - 2;
  const alone = view.zoomed || body < panels.length;
  const shares = alone
    ? panels.map(() => Math.max(0, body - 1))
    : shareOut(panels, body - panels.length);

  useKeys((key) => {
    if (key === "q" || (key === "escape" && !view.zoomed)) return exit();
    if (key === "p") return setPaused((was) => !was);
    setView((old) => {
      const panel = panels[old.selected] as Panel;
      const page = capacity(panel, shares[old.selected] ?? 0);
      const widest = Math.max(0, ...panel.rows.map(({ text }) => text.length + 2 - width));
      const select = (index: number) => ({
        ...old,
        selected: (index + panels.length) % panels.length,
        scroll: 0,
        pan: 0,
      });
      const scroll = (down: number) => ({
        ...old,
        scroll: clamp(old.scroll + (panel.tail ? -down : down), 0, panel.rows.length - page),
      });
      if (key === "tab" || key === "backTab")
        return select(old.selected + (key === "tab" ? 1 : -1));
      if (/^[1-7]$/.test(key)) return select(Number(key) - 1);
      if (key === "return" || key === "escape") return { ...old, zoomed: !old.zoomed };
      const down = {
        downArrow: 1,
        upArrow: -1,
        pageDown: page,
        pageUp: -page,
        end: Infinity,
        home: -Infinity,
      }[key];
      if (down !== undefined) return scroll(down);
      const right = { rightArrow: PAN_STEP, leftArrow: -PAN_STEP }[key] ?? 0;
      return { ...old, pan: clamp(old.pan + right, 0, widest) };
    });
  });

  return (
    <Box flexDirection="column" width={width} height={height} overflow="hidden">
      <Line bold color={trouble ? "red" : undefined}>
        {`kmod top: ${escapeControls(trouble ?? summaryOf(snapshot))}${paused ? " (paused)" : ""}`}
      </Line>
      <Box flexDirection="column" height={body} overflow="hidden">
        {panels.map((panel, index) => {
          const selected = index === view.selected;
          const { scroll, pan } = selected ? view : { scroll: 0, pan: 0 };
          const shown = {
            panel,
            selected,
            scroll,
            pan,
            number: index + 1,
            lines: shares[index] ?? 0,
          };
          return (selected || !alone) && <PanelView key={panel.title} {...shown} />;
        })}
      </Box>
      <Line dimColor>{KEYS}</Line>
    </Box>
  );
}

export function showTop(props: TopProps): Promise<void> {
  return showFullScreen(<Top {...props} />);
}
