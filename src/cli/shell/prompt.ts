// `kmod shell` on a terminal. The line editor is open only while a line is wanted, so that a command
// has the terminal as it would from any other shell, and Ctrl-C arrives as a signal.
import { clearLine, cursorTo, moveCursor } from "node:readline";
import { createInterface, type Interface } from "node:readline/promises";
import type { Terminal } from "../../host/terminal.ts";
import { palette } from "../../report/text.ts";
import { CLEAR_LINE, editorOutput } from "../ui/cursor.ts";
import { addToHistory, HISTORY_SIZE, readHistory } from "./history.ts";
import type { Interpreter } from "./interpreter.ts";
import { parse, type Statement, Unfinished } from "./syntax.ts";

export type Completer = (line: string) => Promise<[candidates: string[], word: string]>;

const CANCELLED = Symbol("Ctrl-C");

export class Prompt {
  /** What commands print to. It keeps their output clear of the line that is being typed. */
  readonly terminal: Terminal;
  private readonly history = readHistory();
  private readonly output: NodeJS.WritableStream;
  private editor: Interface | undefined;
  private atLineStart = true;
  /** The lines that came with the last one that was read, and the start of one more. */
  private readonly pasted: string[] = [];
  private unfinished = "";
  private foreground = new AbortController();

  constructor(private readonly screen: Terminal) {
    this.output = editorOutput(screen.stderr);
    this.terminal = {
      ...screen,
      out: async (data) => {
        if (!screen.stdout.isTerminal) return screen.out(data);
        this.print(typeof data === "string" ? data : Buffer.from(data));
      },
      err: (text) => (screen.stderr.isTerminal ? this.print(text) : screen.err(text)),
      input: () => this.readText(),
    };
  }

  async converse(shell: Interpreter, completer: Completer): Promise<number> {
    const interrupt = () => {
      this.atLineStart = false;
      this.pasted.length = 0;
      this.foreground.abort();
    };
    process.on("SIGINT", interrupt);
    this.print("kmod's commands work here without the `kmod`, and so does `echo x > /dev/y`.\n");
    this.print("`help` lists them, Tab completes, and Ctrl-D leaves the kernel running.\n");
    while (shell.exitStatus === undefined) {
      try {
        const statements = await this.readStatements(shell.status, completer);
        if (!statements) break;
        this.foreground = new AbortController();
        await shell.execute(statements, this.foreground.signal);
      } catch (error) {
        shell.status = shell.complain(error);
      }
    }
    await shell.finish();
    process.off("SIGINT", interrupt);
    return shell.exitStatus ?? shell.status;
  }

  private print(data: Buffer | string): void {
    if (data.length === 0) return;
    const { editor } = this;
    const rows = editor?.getCursorPos().rows ?? 0;
    if (editor) {
      moveCursor(this.output, 0, -rows);
      cursorTo(this.output, 0);
      clearLine(this.output, 0);
    }
    process.stderr.write(data);
    this.atLineStart = data.at(-1) === "\n" || data.at(-1) === 0x0a;
    if (!editor) return;
    // The editor goes up by the rows that it had, before it draws them again.
    process.stderr.write("\n".repeat(rows + (this.atLineStart ? 0 : 1)));
    this.atLineStart = true;
    editor.prompt(true);
  }

  /** Gives nothing at Ctrl-D. */
  private readLine(
    prompt: string,
    completer?: Completer,
  ): Promise<string | typeof CANCELLED | undefined> {
    if (!this.atLineStart) this.print("\n");
    if (this.pasted.length > 0) return Promise.resolve(this.pasted.shift());
    // A full-screen view lets go of standard input as it ends.
    process.stdin.ref();
    const history = completer ? this.history : [];
    const editor = createInterface({
      input: process.stdin,
      output: this.output,
      prompt,
      completer,
      history,
      historySize: HISTORY_SIZE,
    });
    this.editor = editor;
    return new Promise((resolve) => {
      let cancelled = false;
      // All the lines of a paste come before this turn of the event loop ends.
      editor.on("line", (line) => {
        if (this.pasted.push(line) === 1) queueMicrotask(() => editor.close());
      });
      editor.on("SIGINT", () => {
        cancelled = true;
        editor.close();
      });
      editor.on("close", () => {
        this.editor = undefined;
        if (cancelled) this.pasted.length = 0;
        const line = this.pasted.shift();
        this.unfinished = line === undefined ? "" : editor.line;
        if (line === undefined) this.print(cancelled ? "^C\n" : "\n");
        else if (this.unfinished) this.output.write(CLEAR_LINE);
        resolve(cancelled ? CANCELLED : line);
      });
      editor.prompt();
      editor.write(this.unfinished);
    });
  }

  private async readStatements(
    status: number,
    completer: Completer,
  ): Promise<Statement[] | undefined> {
    const chalk = palette(this.screen.stderr);
    for (let text = ""; ; ) {
      const prompt = text
        ? "> "
        : `${status ? chalk.red(`[${status}] `) : ""}${chalk.bold("kmod>")} `;
      const line = await this.readLine(prompt, completer);
      if (line === CANCELLED) return [];
      if (line === undefined) return text ? parse(text) : undefined;
      addToHistory(line);
      text += `${line}\n`;
      try {
        return parse(text);
      } catch (error) {
        if (!(error instanceof Unfinished)) throw error;
      }
    }
  }

  /** A command's standard input: lines, up to Ctrl-D. */
  private async readText(): Promise<Buffer> {
    for (let text = ""; ; ) {
      const line = await this.readLine("");
      if (line === CANCELLED) this.foreground.abort();
      if (typeof line !== "string") return Buffer.from(text);
      text += `${line}\n`;
    }
  }
}
