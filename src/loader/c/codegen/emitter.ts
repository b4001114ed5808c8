// Writes the code of one function.
//
// An expression comes out in two parts. What has an effect, can fault or can be preempted is added
// to the flow as statements, in order. What is left is JavaScript with no effects, and is returned.
import type { CoverageRecord } from "../../object-code.ts";
import { blamed, libraryMacroOf, type Token } from "../token.ts";
import type { Expression, Label, Statement, Variable } from "../tree.ts";
import { Flow, type Region } from "./flow.ts";
import type { Linker } from "./linker.ts";
import type { Output } from "./output.ts";

type Node = Expression | Statement;
export type NodeOf<Kind extends Node["kind"]> = Node & { readonly kind: Kind };

export type ExpressionRules = {
  readonly [Kind in Expression["kind"]]?: (out: Emitter, node: NodeOf<Kind>) => string;
};
export type StatementRules = {
  readonly [Kind in Statement["kind"]]?: (out: Emitter, node: NodeOf<Kind>) => void;
};

/** Where `break` or `continue` leads, and the clean-ups that are still to come there. */
export interface Exit {
  readonly region: Region;
  readonly cleanups: readonly Variable[];
}

export class Emitter {
  flow = new Flow();
  /** False for static initialisers, which run before anything else can. */
  preemptible = true;
  /** Whether it is a function of kmod's headers, which has no frame of its own. */
  frameless = false;
  /** The variables in scope that have a `cleanup`, outermost first. */
  cleanups: readonly Variable[] = [];
  breakExit: Exit | undefined;
  /** How many loops are around this point, their tests included. */
  loopDepth = 0;
  continueExit: Exit | undefined;
  /** What each "previous" stands for just now. */
  readonly previous: { target?: () => string; test?: () => string } = {};
  /** Operands that have been evaluated ahead of their turn. */
  readonly evaluated = new Map<Expression, string>();
  /** The label of each `case` and `default`, with its name as a coverage point. */
  readonly caseLabels = new Map<Label, string>();
  /** Converts what the function returns. */
  returning: (value: string) => string = (value) => value;
  private readonly locals = new Map<Variable, string>();
  private readonly targets = new Map<Label, number>();
  private liveTemporaries = 0;
  private temporaries = 0;

  constructor(
    readonly output: Output,
    readonly linker: Linker,
    /** The function's name, for sites. */
    readonly name: string,
    private readonly rules: ExpressionRules & StatementRules,
  ) {}

  /** The value of an expression, safe as any operand. A struct's value is a pointer to it. */
  value(node: Expression): string {
    const rule = this.rules[node.kind] as (out: Emitter, node: Expression) => string;
    return this.evaluated.get(node) ?? rule(this, node);
  }

  statement(node: Statement): void {
    const rule = this.rules[node.kind] as (out: Emitter, node: Statement) => void;
    this.briefly(() => rule(this, node));
  }

  /** Frees the temporaries that `write` takes. */
  briefly(write: () => void): void {
    const live = this.liveTemporaries;
    write();
    this.liveTemporaries = live;
  }

  add(statement: string): void {
    this.flow.add(statement);
  }

  /** A variable that is free again when the current statement ends. */
  temporary(): string {
    this.temporaries = Math.max(this.temporaries, ++this.liveTemporaries);
    return `$${this.liveTemporaries}`;
  }

  /** Runs `code` now, and gives the name of its result. */
  keep(code: string): string {
    const name = this.temporary();
    this.add(`${name}=${code}`);
    return name;
  }

  /** As `keep`, for code that is about to be used twice and that nothing will change meanwhile. */
  atom(code: string): string {
    return /^[\w$]+$/.test(code) ? code : this.keep(code);
  }

  /** The JavaScript variable of a local: its value, or the pointer to it if it is in memory. */
  local(variable: Variable): string {
    const name = this.locals.get(variable) ?? `$local${this.locals.size}`;
    this.locals.set(variable, name);
    return name;
  }

  targetOf(label: Label): number {
    const target = this.targets.get(label) ?? this.flow.target();
    this.targets.set(label, target);
    return target;
  }

  /** Declares the locals and temporaries. Call it once the code has been written. */
  declarations(): string {
    return `var ${[...this.locals.values(), this.temporaryNames()].join()};`;
  }

  /** Writes a function inside this one, which shares its locals. It gives a generator's body. */
  closure(write: () => string): string {
    const { flow, liveTemporaries, temporaries, preemptible } = this;
    Object.assign(this, {
      flow: new Flow(),
      liveTemporaries: 0,
      temporaries: 0,
      preemptible: true,
    });
    const result = write();
    const code = `var ${this.temporaryNames()};const $caller=$running.site;${this.flow}
      $running.site=$caller;return ${result}`;
    Object.assign(this, { flow, liveTemporaries, temporaries, preemptible });
    return code;
  }

  /** A site inside one of kmod's macros has that macro as its callee. */
  site(token: Token, callee?: string): string {
    const index = this.output.siteIndex(token, this.name, libraryMacroOf(token) ?? callee);
    return index === undefined ? "$running.site" : `$sites[${index}]`;
  }

  /** Comes before each call and each access to memory. */
  checkpoint(token: Token, callee?: string): void {
    const site = this.site(token, callee);
    this.add(this.preemptible ? `if($checkpoint(${site}))yield` : `$running.site=${site}`);
  }

  /** Counts a visit to the code from `first` to `last`, unless that is in one of kmod's functions. */
  cover(name: string, first: Token, last: Token, kind: CoverageRecord["kind"] = "branch"): void {
    const site = this.output.siteIndex(first, this.name);
    if (site === undefined) return;
    const firstLine = blamed(first).line;
    const lastLine = Math.max(firstLine, blamed(last).line);
    const point = { kind, name, site, firstLine, lastLine, lastColumn: blamed(last).column };
    this.add(`$hits[${this.output.coverage.push(point) - 1}]++`);
  }

  private temporaryNames(): string {
    return Array.from({ length: this.temporaries + 1 }, (_, index) => `$${index}`).join();
  }
}
