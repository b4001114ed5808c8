// What the full-screen views share: the terminal's second screen, its size, and lines that fit it.
import { Box, render, Text, type TextProps, useInput, useStdout } from "ink";
import { type ReactNode, useEffect, useState } from "react";

const ENTER = "\x1b[?1049h\x1b[H";
const LEAVE = "\x1b[?1049l\x1b[?25h";
const ENDINGS = ["SIGTERM", "SIGHUP"] as const;

/** Shows a view until it exits, and then puts back what the terminal showed before. */
export async function showFullScreen(view: ReactNode): Promise<void> {
  const leave = () => process.stdout.write(LEAVE);
  process.stdout.write(ENTER);
  process.once("exit", leave);
  const app = render(view, { patchConsole: false });
  const quit = () => app.unmount();
  for (const signal of ENDINGS) process.on(signal, quit);
  try {
    await app.waitUntilExit();
  } finally {
    for (const signal of ENDINGS) process.off(signal, quit);
    process.off("exit", leave);
    leave();
  }
}

/** The room for a view. It is a line short, as ink repaints a screen that it fills at each frame. */
export function useScreenSize(): { width: number; height: number } {
  const { stdout } = useStdout();
  const measure = () => ({
    width: stdout.columns || 80,
    height: Math.max(2, (stdout.rows || 24) - 1),
  });
  const [size, setSize] = useState(measure);
  useEffect(() => {
    const resized = () => setSize(measure());
    // The terminal has moved or folded the old lines, so ink no longer knows where they are.
    const wipe = () => stdout.write("\x1b[2J\x1b[H");
    stdout.prependListener("resize", wipe).on("resize", resized);
    return () => void stdout.off("resize", wipe).off("resize", resized);
  });
  return size;
}

const NAMED_KEYS = [
  "upArrow",
  "downArrow",
  "leftArrow",
  "rightArrow",
  "pageUp",
  "pageDown",
  "home",
  "end",
  "escape",
  "return",
  "tab",
] as const;
/** As in vi, and the keys that come as characters when they are typed in a burst. */
const SYNONYMS: Record<string, string> = {
  k: "upArrow",
  j: "downArrow",
  h: "leftArrow",
  l: "rightArrow",
  g: "home",
  G: "end",
  "\r": "return",
  "\t": "tab",
  "\x03": "q",
};

/** Calls `press` for each key, with its character or its name in ink. Shift-Tab is "backTab". */
export function useKeys(press: (key: string) => void): void {
  useInput((input, key) => {
    const named = NAMED_KEYS.find((name) => key[name]);
    if (named) press(named === "tab" && key.shift ? "backTab" : named);
    else if (!key.ctrl && !key.meta) for (const each of input) press(SYNONYMS[each] ?? each);
  });
}

/** One line of the screen, cut off at its edge. */
export function Line({ children, ...style }: TextProps) {
  return (
    <Box height={1} flexShrink={0}>
      <Text wrap="truncate-end" {...style}>
        {children}
      </Text>
    </Box>
  );
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
