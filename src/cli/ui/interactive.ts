import type { Terminal } from "../../host/terminal.ts";
import { takesEscapes } from "./cursor.ts";

/** Whether a full-screen view can be drawn, and its keys read. */
export function isInteractive({ stdin, stdout }: Terminal): boolean {
  return stdin.isTerminal && takesEscapes(stdout);
}

/**
 * Imports a view. Ink and React read the environment as they load: left alone, ink would draw nothing
 * where CI is set and ignore NO_COLOR, and React would run its slow build for developers.
 */
export async function loadView<View>(terminal: Terminal, load: () => Promise<View>): Promise<View> {
  const settings = {
    CI: "false",
    CONTINUOUS_INTEGRATION: "false",
    NODE_ENV: "production",
    FORCE_COLOR: terminal.stdout.colour ? "1" : "0",
  };
  const own = { ...process.env };
  Object.assign(process.env, settings);
  try {
    return await load();
  } finally {
    for (const name of Object.keys(settings)) delete process.env[name];
    Object.assign(process.env, own);
  }
}
