// Where a lock lives and what reports call it, and how the struct that a module sees leads to it.
import { running } from "../core/context.ts";
import { here, report } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { origin } from "../data/bad-access.ts";
import type { Block } from "../data/block.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Pointer } from "../data/pointer.ts";
import { hidden, type Reference } from "../data/reference.ts";
import type { StructPointer, StructType } from "../data/struct.ts";
import { staticVariable } from "../data/variable.ts";
import type { Movable } from "../objects/movable.ts";
import { UNINITIALIZED_LOCK } from "./findings.ts";
import { lockWord } from "./lock-word.ts";

/** The first argument of the call at `site`, as it is written there: `pad.lock`, `pad->lock`. */
function argumentAt(site: Site | undefined): string | undefined {
  const line = site?.source.text.split("\n", site.line).at(-1);
  return line?.slice((site?.column ?? 1) - 1).match(/^[\w$.]*\(&?((?:[\w$.!?[\]]|->)+)[,)]/)?.[1];
}

export class LockIdentity<Type extends string = string> implements Movable {
  home: Block;
  readonly offset: number;
  /** Where it was defined or initialised. All locks with one such site form a class. */
  readonly initSite: Site | undefined = running.site;
  readonly module = running.task.module;
  /** The name that the module passed, if any. */
  givenName: string | undefined;
  private readonly wholeVariable: boolean;
  private knownName: string | undefined;

  constructor(
    readonly type: Type,
    at: Pointer,
  ) {
    this.home = at.$block;
    this.offset = at.$offset;
    // A seqlock is a little larger than the spinlock in it.
    this.wholeVariable = this.home.size <= at.$type.size + 4;
  }

  /** Its variable, or else the expression that it was initialised through. */
  get name(): string {
    this.knownName ??=
      (this.wholeVariable ? this.home.name : undefined) ??
      this.givenName ??
      argumentAt(this.initSite) ??
      this.home.name;
    return this.knownName ?? `at line ${this.initSite?.line}`;
  }

  moveTo(home: Block): void {
    this.home = home;
  }

  /** `mutex lock`. */
  describe(): string {
    return `${this.type} ${this.name}`;
  }
}

/** `Tag` keeps one kind of lock from passing the type check as another. */
type LockFields<State, Tag> = { $state: Reference<(State & { readonly $tag?: Tag }) | null> };

/** One of Linux's lock structs, and the private state behind each of them. */
export class LockStruct<Tag extends string, State extends LockIdentity> {
  readonly type: StructType<LockFields<State, Tag>>;

  constructor(
    name: Tag,
    size: number,
    private readonly initFunction: string,
    private readonly create: (at: Pointer, copyOf?: State) => State,
  ) {
    this.type = kernelStruct(name, size, { $state: (size > 8 ? hidden() : lockWord) as never });
  }

  /** A static lock, ready for use. It also serves as an initialiser, which is copied. */
  define(name?: unknown): StructPointer<LockFields<State, Tag>> {
    const lock = staticVariable(this.type);
    this.init(lock).givenName = typeof name === "string" ? name : undefined;
    return lock;
  }

  init(pointer: unknown, copyOf?: State): State {
    const lock = requireStruct(this.type, pointer);
    const state = this.create(lock, copyOf);
    lock.$state = state;
    return state;
  }

  /** The state of a lock that has been initialised where it is now. */
  peek(pointer: unknown): State | undefined {
    const { $state, $block, $offset } = requireStruct(this.type, pointer);
    return $state?.home === $block && $state.offset === $offset ? $state : undefined;
  }

  /** The state of a lock that is about to be used. */
  stateOf(pointer: unknown): State {
    const lock = requireStruct(this.type, pointer);
    const state = lock.$state;
    if (state?.home === lock.$block && state.offset === lock.$offset) return state;
    // A copy of a lock, such as an initialiser leaves, is a lock of its own.
    if (state) return this.init(lock, state);
    const fresh = this.init(lock);
    report(UNINITIALIZED_LOCK, {
      message: `${fresh.describe()} was used without ${this.initFunction}()`,
      sites: [here("used here"), origin(lock.$block)],
      headline: "INFO: trying to register non-static key.",
      help: `Call ${this.initFunction}() on it once, after any memset and before its first use.`,
    });
    return fresh;
  }
}
