// The second pass writes JavaScript text. This is its state, and the pieces that all of it uses.
import type * as t from "@babel/types";
import { MAX_SITES } from "../limits.ts";
import { LoadError } from "../load-error.ts";
import type { CoverageRecord, SiteRecord } from "../object-code.ts";
import { Conditions, type ValueCheck } from "./conditions.ts";
import type { Linker } from "./linker.ts";
import { isTypeOnly, positionOf, unwrap } from "./nodes.ts";
import { errorAt } from "./parse.ts";
import type { Unit } from "./unit.ts";

/** How to write each type of node. `name` is what an anonymous function there would be called. */
export type Rules = {
  [Type in t.Node["type"]]?: (
    out: Emitter,
    node: Extract<t.Node, { type: Type }>,
    name?: string,
  ) => string;
};

/** The function that is being written. */
export interface Frame {
  /** As reports show it. */
  readonly name: string;
  /** Whether it is one of our generators, and so can yield to the scheduler. */
  readonly switching: boolean;
  /** Whether it is a generator of the module's, and so has a `yield` of its own. */
  readonly ownGenerator?: boolean;
  /** In an arrow, which a generator cannot be: what it borrows from outside, such as `this`. */
  readonly borrowed?: Map<string, string>;
  /** The object that `super` starts from. */
  readonly home?: string;
  /** The loops around this point, each with its labels and its way to `continue`. */
  readonly loops: { labels: string[]; next: string }[];
  /** The innermost `operation` that is being written. */
  operation?: { line: number; site: number };
  liveTemporaries: number;
  temporaries: number;
}

export const quote: (value: unknown) => string = JSON.stringify;

export class Emitter {
  unit: Unit;
  frame: Frame = {
    name: "(top level)",
    switching: true,
    loops: [],
    liveTemporaries: 0,
    temporaries: 0,
  };
  readonly sites: SiteRecord[] = [];
  readonly coverage: CoverageRecord[] = [];
  readonly numbers = new Set<number>();
  readonly strings = new Set<string>();
  readonly undefinedSymbols = new Map<string, { module: Unit; site: number }>();
  /** Names that are bound once for the image, by the code for their values. */
  readonly constants = new Map<string, string>();
  /** The namespace objects that each load needs, by the name of each. */
  readonly namespaces = new Map<Unit, { name: string; code: string }>();
  /** The labels of the statement that comes next. */
  labels: string[] = [];
  /** How many checkpoints, functions, yields and `var`s are written. A tight loop holds none. */
  detours = 0;
  /** How many loops have been written with no edge. Another around one needs its own. */
  shortLoops = 0;
  /** How many `for`, `while` and `do` loops are around this point, their tests included. */
  loopDepth = 0;
  /** All that are written so far, from which a tight loop takes its own. */
  readonly assignments: (t.AssignmentExpression | t.UpdateExpression)[] = [];
  /** The operations of which only the low 32 bits count. */
  readonly lowBits = new Set<t.Node>();
  /** The operands of `&`. */
  readonly masks = new Set<t.Node>();
  /** The left operands of `>>`. */
  readonly extended = new Set<t.Node>();
  /** The differences that are in bytes, if they are of pointers. */
  readonly byteDistances = new Set<t.Node>();
  /** The members that are read to be swapped, and so are copied if they are structs. */
  readonly swapped = new Set<t.Node>();
  private readonly valueChecks: ReadonlyMap<t.Node, ValueCheck>;
  private serial = 0;

  constructor(
    readonly linker: Linker,
    private readonly rules: Rules,
  ) {
    this.unit = linker.entry;
    this.valueChecks = new Conditions(linker).checks;
  }

  /** An expression comes out in a form that is safe as any operand. */
  emit(wrapped: t.Node, name?: string): string {
    const node = unwrap(wrapped);
    if (isTypeOnly(node)) return "";
    const rule = this.rules[node.type] as
      | ((out: Emitter, node: t.Node, name?: string) => string)
      | undefined;
    if (!rule) this.refuse(node, `a module cannot use this syntax (${node.type})`);
    if (node.type === "AssignmentExpression" || node.type === "UpdateExpression")
      this.assignments.push(node);
    const redeclares = node.type === "VariableDeclaration" && node.kind === "var";
    if (node.type === "YieldExpression" || redeclares) this.detours++;
    const live = this.frame.liveTemporaries;
    const code = rule(this, node, name);
    this.frame.liveTemporaries = live;
    const check = this.valueChecks.get(node);
    return check ? `${check}(${code},${this.site(node)})` : code;
  }

  refuse(node: t.Node, message: string, help?: string): never {
    throw errorAt(this.unit.source, node, message, help);
  }

  /**
   * A variable that is free again once the current node is written. Take it before writing the
   * children that it has to outlast.
   */
  temporary(): string {
    const { frame } = this;
    frame.temporaries = Math.max(frame.temporaries, ++frame.liveTemporaries);
    return `$${frame.liveTemporaries}`;
  }

  declareTemporaries(): string {
    const names = Array.from({ length: this.frame.temporaries }, (_, index) => `$${index + 1}`);
    return `var ${["$at", ...names]};`;
  }

  uniqueName(purpose: string): string {
    return `$${purpose}${this.serial++}`;
  }

  /** A name for a value that is computed once for the image. */
  constant(value: string): string {
    if (!this.constants.has(value)) this.constants.set(value, this.uniqueName("constant"));
    return this.constants.get(value) as string;
  }

  /** Writes a nested function. What `changes` leaves out is inherited. */
  within<Result>(changes: Partial<Frame>, write: () => Result): Result {
    const outer = this.frame;
    this.detours++;
    this.frame = {
      ...outer,
      loops: [],
      operation: undefined,
      ownGenerator: false,
      liveTemporaries: 0,
      temporaries: 0,
      ...changes,
    };
    const result = write();
    this.frame = outer;
    return result;
  }

  /** An expression in a place where JavaScript allows no `yield`. */
  withoutSwitching(changes: Partial<Frame>, write: () => string): string {
    return this.within({ ...changes, switching: false }, () => {
      const code = write();
      return `$withoutSwitching(()=>{${this.declareTemporaries()}return ${code}})`;
    });
  }

  /** `this`, `arguments` or `new.target`. */
  lexical(name: string, code: string): string {
    if (!this.frame.borrowed) return code;
    this.frame.borrowed.set(`$${name}`, `()=>${code}`);
    return `$${name}()`;
  }

  siteIndex(at: { line: number; column: number }, callee?: string, unit = this.unit): number {
    const site: SiteRecord = [this.linker.units.indexOf(unit), at.line, at.column, this.frame.name];
    if (callee) site.push(callee);
    if (this.sites.length === MAX_SITES) {
      const message = `a module may have ${MAX_SITES} operations at most, and this one has more`;
      throw new LoadError(message, { file: unit.source.path, text: unit.source.text, ...at });
    }
    return this.sites.push(site) - 1;
  }

  /** The code for the `Site` where a node starts. */
  site(node: t.Node, callee?: string): string {
    return `$sites[${this.siteIndex(positionOf(node), callee)}]`;
  }

  /** The last character of a node. */
  endSite(node: t.Node): string {
    return `$sites[${this.siteIndex((node.loc as t.SourceLocation).end)}]`;
  }

  /** `test` is true when the scheduler wants the processor. */
  yieldIf(test: string): string {
    this.detours++;
    return this.frame.switching ? `${test}&&(yield)` : test;
  }

  checkpoint(node: t.Node, callee?: string): string {
    return this.yieldIf(`$checkpoint(${this.site(node, callee)})`);
  }

  /**
   * Code that JavaScript itself may fail, as in `"k" in 1`. It may have no checkpoint,
   * so its site is kept in a local, `$at`, which only an exception looks at.
   */
  operation(node: t.Node, write: () => string): string {
    const { frame } = this;
    const outer = frame.operation;
    const position = positionOf(node);
    if (outer?.line === position.line) return write();
    const [value, site] = [this.temporary(), this.siteIndex(position)];
    frame.operation = { line: position.line, site };
    const code = write();
    frame.operation = outer;
    return `($at=${site},${value}=${code},$at=${outer?.site ?? -1},${value})`;
  }

  /** Runs one of the runtime's generators. */
  block(generator: string): string {
    this.detours++;
    return this.frame.switching ? `(yield*${generator})` : `$runWithoutSwitching(${generator})`;
  }

  /** The counter for how often `node` is reached. */
  counter(node: t.Node, name: string, kind: CoverageRecord["kind"] = "branch"): string {
    const { start, end } = node.loc as t.SourceLocation;
    const site = this.siteIndex(positionOf(node));
    this.coverage.push({
      kind,
      name,
      site,
      firstLine: start.line,
      lastLine: end.line,
      lastColumn: end.column,
    });
    return `$hits[${this.coverage.length - 1}]`;
  }

  /** The code that counts one visit to `node`. */
  cover(node: t.Node, name: string, kind?: CoverageRecord["kind"]): string {
    return `${this.counter(node, name, kind)}++`;
  }
}
