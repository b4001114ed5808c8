// Builds the index of kmod's headers: first their directives, and then, since a macro may declare
// things, their declarations.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { CompilationStopped, Diagnostics } from "../diagnostics.ts";
import { Budget } from "../preprocessor/budget.ts";
import { CONTINUES_GROUP, OPENS_GROUP } from "../preprocessor/conditionals.ts";
import { Expander } from "../preprocessor/expander.ts";
import { parseHeaderName } from "../preprocessor/header-name.ts";
import { type Lexeme, lex } from "../preprocessor/lexer.ts";
import { type Macro, parseMacro } from "../preprocessor/macro.ts";
import { nextLine, startsDirective } from "../preprocessor/reader.ts";
import type { Token } from "../token.ts";
import { DeclarationSplitter } from "./declarations.ts";
import type { Entry, Header, HeaderIndex, Step } from "./header-index.ts";

/** A token outside the directives, the `#if` group that it is in, and the token written after it. */
interface Placed {
  readonly token: Lexeme;
  readonly group: number;
  readonly next: Lexeme;
}

interface Scanned extends Header {
  readonly number: number;
  readonly code: readonly Placed[];
  offsetOf(token: Token): number;
}

function append<Item>(map: Map<string, Item[]>, name: string, item: Item): void {
  map.set(name, [...(map.get(name) ?? []), item]);
}

/** A header is included once anyway, so its guard need not be tested. */
function isGuard(tokens: readonly Lexeme[], at: number): boolean {
  const [, ifndef, name, , define, defined] = tokens.slice(0, 6).map(({ text }) => text);
  const opens = at === 0 && ifndef === "ifndef" && define === "define" && name === defined;
  return opens && (tokens[6] as Lexeme).startsLine;
}

class Indexer {
  readonly macro = new Map<string, Entry[]>();
  readonly ordinary = new Map<string, Entry[]>();
  readonly tag = new Map<string, Entry[]>();
  readonly diagnostics = new Diagnostics();
  private readonly definitions = new Map<Entry, Macro | undefined>();
  private groups = 0;

  scanDirectives(path: string, text: string, number: number): Scanned {
    const tokens = lex({ path, text, library: true });
    const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
    const offsetOf = ({ line, column }: Token) => (lineStarts[line - 1] as number) + column - 1;
    const steps: Step[] = [];
    const code: Placed[] = [];
    const open: { outer: number; rivals: number[] }[] = [];
    let group = -1;

    for (let at = 0; at < tokens.length - 1; ) {
      const [token, next] = [tokens[at], tokens[at + 1]] as [Lexeme, Lexeme];
      if (!startsDirective(token)) {
        code.push({ token, group, next });
        at++;
        continue;
      }
      const stop = nextLine(tokens, at);
      const operands = tokens.slice(at + 2, stop);
      const { text: keyword, line } = next;
      const [start, end] = [offsetOf(next), offsetOf(tokens[stop] as Token)];
      if (OPENS_GROUP.has(keyword)) open.push({ outer: group, rivals: [] });
      if (keyword === "endif") {
        group = open.pop()?.outer ?? -1;
      } else if (OPENS_GROUP.has(keyword) || CONTINUES_GROUP.has(keyword)) {
        const { outer, rivals } = open.at(-1) ?? this.diagnostics.fatal(next, "there is no #if");
        if (!isGuard(tokens, at)) {
          group = this.groups++;
          steps.push({ start, end, line, group: outer, starts: group, rivals: [...rivals] });
          rivals.push(group);
        }
      } else if (keyword === "include") {
        const header = parseHeaderName(operands) ?? this.diagnostics.fatal(next, "bad #include");
        const include = header.quoted ? posix.join(posix.dirname(path), header.path) : header.path;
        steps.push({ start, group, include });
      } else if (keyword === "define" || keyword === "undef") {
        const entry: Entry = [number, start, end, line, group];
        append(this.macro, operands[0]?.text ?? "", entry);
        if (keyword === "define")
          this.definitions.set(entry, parseMacro(operands, this.diagnostics));
      }
      at = stop;
    }
    return { path, text, steps, number, code, offsetOf };
  }

  /**
   * No condition is tested here. Any definition of a macro will do to find what is declared, except
   * one that comes later in the header, or is an alternative to the declaration.
   */
  private macroAt(name: string, header: Scanned, { token, group }: Placed): Macro | undefined {
    const entry = this.macro.get(name)?.findLast(([number, start, , , itsGroup]) => {
      if (number !== header.number) return group < 0 || itsGroup < 0;
      return start < header.offsetOf(token) && (group < 0 || itsGroup < 0 || itsGroup === group);
    });
    return entry && this.definitions.get(entry);
  }

  scanDeclarations(header: Scanned): void {
    const { code, number, offsetOf } = header;
    const end = lex({ path: header.path, text: "", library: true })[0] as Lexeme;
    let at = 0;
    const stream = { take: () => code[at++]?.token ?? end, peek: () => code[at]?.token ?? end };
    for (let first = code[0]; first; first = code[at]) {
      const from = first;
      const find = (name: string) => this.macroAt(name, header, from);
      const expander = new Expander(stream, find, new Budget(this.diagnostics));
      const splitter = new DeclarationSplitter();
      const declarations = [];
      do {
        const token = expander.next();
        if (token.kind === "end") break;
        declarations.push(splitter.add(token));
      } while (!splitter.isBetweenDeclarations || !expander.isIdle());

      const { next } = code[Math.min(at, code.length) - 1] as Placed;
      const entry: Entry = [
        number,
        offsetOf(from.token),
        offsetOf(next),
        from.token.line,
        from.group,
      ];
      for (const space of ["ordinary", "tag"] as const) {
        for (const name of declarations.flatMap((declaration) => declaration?.[space] ?? [])) {
          append(this[space], name, entry);
        }
      }
    }
  }
}

/** `files` has each header's text by its path. */
export function indexHeaders(files: Readonly<Record<string, string>>): HeaderIndex {
  const indexer = new Indexer();
  try {
    const scanned = Object.entries(files).map(([path, text], number) => {
      return indexer.scanDirectives(path, text, number);
    });
    for (const header of scanned) indexer.scanDeclarations(header);
    return {
      headers: scanned.map(({ path, text, steps }) => ({ path, text, steps })),
      macro: [...indexer.macro],
      ordinary: [...indexer.ordinary],
      tag: [...indexer.tag],
    };
  } catch (error) {
    if (!(error instanceof CompilationStopped)) throw error;
    const lines = indexer.diagnostics.list.map(({ at, message }) => {
      return `${at.source.path}:${at.line}: ${message}`;
    });
    throw new Error(`kmod's headers cannot be indexed:\n${lines.join("\n")}`);
  }
}

export function indexDirectory(directory: string): HeaderIndex {
  if (!existsSync(directory)) return indexHeaders({});
  const paths = readdirSync(directory, { recursive: true, encoding: "utf8" });
  const headers = paths.filter((path) => path.endsWith(".h")).sort();
  const read = (path: string) => readFileSync(join(directory, path), "utf8");
  return indexHeaders(Object.fromEntries(headers.map((path) => [path, read(path)])));
}
