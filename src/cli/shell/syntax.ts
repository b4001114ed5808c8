// The part of sh's language that `kmod shell` takes. A word keeps its variables unexpanded, so that
// `cat /dev/x; echo $?` sees the status of that `cat`.
import { Misuse, Refusal } from "../../host/refusal.ts";

export type Word = readonly ({ text: string } | { variable: string })[];

export interface Redirection {
  /** 0, 1 or 2. */
  readonly fd: number;
  readonly operator: "<" | ">" | ">>" | ">&";
  readonly target: Word;
}

export interface SimpleCommand {
  readonly words: Word[];
  readonly redirections: Redirection[];
}

/** Pipelines that are joined by && and ||. */
export interface Statement {
  readonly chain: { readonly after?: "&&" | "||"; readonly pipeline: SimpleCommand[] }[];
  readonly background: boolean;
  /** As it was typed. */
  readonly text: string;
}

/** The text ends where another line could carry on: in a quote, or after a backslash or a pipe. */
export class Unfinished extends Refusal {
  constructor(what: string) {
    super(`the input ends ${what}`, 2);
  }
}

const BLANK = /(?:[ \t\r]|\\\n(?!$))*(?:#[^\n]*)?/y;
const REDIRECTION = /([012]?)(>>|>&|>|<)/y;
const VARIABLE = /\$(?:\{(\w+)\}|([A-Za-z_]\w*|[?!]))/y;
const FOR_SH = /\$[({]|`|<</y;

function refuse(problem: string): never {
  throw new Misuse(problem);
}

class Parser {
  private at = 0;

  constructor(private readonly text: string) {}

  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private token(pattern: RegExp): RegExpExecArray | undefined {
    this.take(BLANK);
    return this.take(pattern);
  }

  private refuseWhatIsForSh(): void {
    const [construct] = this.take(FOR_SH) ?? [];
    if (construct) refuse(`${construct} needs a real shell: use sh, with kmod before each command`);
  }

  private part(quoted: boolean): Word[number] | undefined {
    const [, braced, bare] = this.take(VARIABLE) ?? [];
    if (braced ?? bare) return { variable: (braced ?? bare) as string };
    if (!quoted || this.text[this.at] !== "<") this.refuseWhatIsForSh();
    if (this.take(/\\\n?$/y)) throw new Unfinished("after a backslash");
    const [, escaped] = this.take(quoted ? /\\([$`"\\\n])/y : /\\(.)/sy) ?? [];
    if (escaped !== undefined) return { text: escaped === "\n" ? "" : escaped };
    const [text] =
      this.take(quoted ? /[^"][^"$`\\]*/y : /[^ \t\r\n;&|<>'"][^ \t\r\n;&|<>'"$`\\]*/y) ?? [];
    return text === undefined ? undefined : { text };
  }

  private word(): Word | undefined {
    const parts: Word[number][] = [];
    this.take(BLANK);
    for (;;) {
      if (this.take(/'/y)) {
        const text = this.take(/([^']*)'/y)?.[1];
        if (text === undefined) throw new Unfinished("inside a ' quote");
        parts.push({ text });
      } else if (this.take(/"/y)) {
        parts.push({ text: "" });
        for (let part = this.part(true); part; part = this.part(true)) parts.push(part);
        if (!this.take(/"/y)) throw new Unfinished('inside a " quote');
      } else {
        const part = this.part(false);
        if (!part) return parts.length > 0 ? parts : undefined;
        parts.push(part);
      }
    }
  }

  private command(): SimpleCommand {
    const command: SimpleCommand = { words: [], redirections: [] };
    while (this.token(/\n/y));
    if (this.at === this.text.length) throw new Unfinished("where a command must follow");
    for (;;) {
      this.take(BLANK);
      if (this.text.startsWith("<<", this.at)) this.refuseWhatIsForSh();
      const [, fd, operator] = this.take(REDIRECTION) ?? [];
      const word = this.word();
      if (operator) {
        command.redirections.push({
          fd: Number(fd || (operator === "<" ? 0 : 1)),
          operator: operator as Redirection["operator"],
          target: word ?? refuse(`a file must follow ${operator}`),
        });
      } else if (word) {
        command.words.push(word);
      } else {
        return command.words.length > 0 ? command : refuse("a command is missing");
      }
    }
  }

  private pipeline(): SimpleCommand[] {
    const commands = [this.command()];
    while (this.token(/\|(?!\|)/y)) commands.push(this.command());
    return commands;
  }

  statements(): Statement[] {
    const statements: Statement[] = [];
    for (;;) {
      while (this.token(/\n/y));
      const start = this.at;
      if (start === this.text.length) return statements;
      const chain: Statement["chain"] = [{ pipeline: this.pipeline() }];
      for (let joint = this.token(/&&|\|\|/y); joint; joint = this.token(/&&|\|\|/y)) {
        chain.push({ after: joint[0] as "&&" | "||", pipeline: this.pipeline() });
      }
      const text = this.text.slice(start, this.at).trim();
      statements.push({
        chain,
        text,
        background: this.token(/& *;?|;/y)?.[0].startsWith("&") ?? false,
      });
    }
  }
}

/** It throws a Refusal for bad syntax, which is an `Unfinished` if more text could mend it. */
export function parse(text: string): Statement[] {
  return new Parser(text).statements();
}

/** The word as one argument, or as none if it is only variables that are empty and not quoted. */
export function expand(word: Word, lookUp: (name: string) => string): string[] {
  const text = word.map((part) => ("text" in part ? part.text : lookUp(part.variable))).join("");
  return text === "" && word.every((part) => "variable" in part) ? [] : [text];
}
