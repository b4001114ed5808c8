// Which of kmod's headers one C file has included, and so which of their names it sees.
import type { NameSpace } from "../preprocessed.ts";
import { type Environment, isTaken } from "../preprocessor/conditionals.ts";
import type { Macro } from "../preprocessor/macro.ts";
import type { Token } from "../token.ts";
import type { Entry, Header } from "./header-index.ts";
import type { Library } from "./library.ts";

interface Inclusion {
  /** How many headers were included before it. */
  readonly order: number;
  /** The offset up to which it has been read. */
  reached: number;
}

interface Viewpoint {
  /** Leaves out the headers that were among the first so many to be included. */
  readonly after?: number;
  /** Leaves out what the same header has further down than this. */
  readonly before?: Entry;
  /** Takes in the `#if` groups that were not taken. */
  readonly anyGroup?: boolean;
}

export class IncludedHeaders {
  readonly library: Library;
  private readonly environment: Environment;
  private readonly included = new Map<number, Inclusion>();
  /** The `#if` groups that were taken. -1 stands for what is in none. */
  private readonly taken = new Set([-1]);

  constructor(library: Library, environment: Environment) {
    this.library = library;
    this.environment = environment;
  }

  get count(): number {
    return this.included.size;
  }

  /** It is false if kmod has no such header. */
  include(path: string): boolean {
    const { library, taken } = this;
    const number = library.numbers.get(path);
    if (number === undefined) return false;
    if (this.included.has(number)) return true;
    const inclusion = { order: this.count, reached: 0 };
    this.included.set(number, inclusion);
    for (const step of (library.headers[number] as Header).steps) {
      inclusion.reached = step.start;
      if (!taken.has(step.group)) continue;
      if ("include" in step) {
        this.include(step.include);
      } else if (!step.rivals.some((rival) => taken.has(rival))) {
        const tokens = library.tokensOf([number, step.start, step.end, step.line, step.group]);
        if (isTaken(tokens[0] as Token, tokens.slice(1, -1), this.environment)) {
          taken.add(step.starts);
        }
      }
    }
    inclusion.reached = Infinity;
    return true;
  }

  hasIncluded(header: number): boolean {
    return this.included.has(header);
  }

  macro(name: string, viewpoint?: Viewpoint): Macro | undefined {
    const entry = this.lastVisible(this.library.entries.macro.get(name), viewpoint);
    return entry && this.library.macroOf(entry, this.environment.budget.diagnostics);
  }

  declaration(name: string, space: NameSpace): Entry | undefined {
    return this.lastVisible(this.library.entries[space].get(name));
  }

  private lastVisible(entries: readonly Entry[] | undefined, viewpoint?: Viewpoint) {
    return entries?.findLast((entry) => {
      const inclusion = this.included.get(entry[0]);
      if (!inclusion || inclusion.order < (viewpoint?.after ?? 0)) return false;
      const reached = viewpoint?.before?.[0] === entry[0] ? viewpoint.before[1] : inclusion.reached;
      return entry[1] < reached && (viewpoint?.anyGroup || this.taken.has(entry[4]));
    });
  }
}
