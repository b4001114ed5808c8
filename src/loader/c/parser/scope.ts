// What names stand for, block by block.
import type { Token } from "../token.ts";
import type { Case, CFunction, Label, Variable } from "../tree.ts";
import type { IntegerType, RecordType, Type } from "../types.ts";

export interface Enumerator {
  readonly kind: "enumerator";
  readonly token: Token;
  readonly value: bigint;
  type: IntegerType;
}

export type Entity =
  | Variable
  | CFunction
  | Enumerator
  | { readonly kind: "typedef"; readonly token: Token; readonly type: Type }
  // Its declaration was wrong or missing. That has been said once, and uses say nothing more.
  | { readonly kind: "invalid"; readonly token: Token };

export interface Tag {
  readonly keyword: string;
  token: Token;
  type: RecordType | IntegerType;
  /** Whether its `{` has been seen. */
  defined: boolean;
}

export interface NamedLabel {
  readonly label: Label;
  defined: boolean;
  firstUse?: Token;
}

export class Scope {
  readonly names = new Map<string, Entity>();
  tags: Map<string, Tag> | undefined;
  /** Those of `__label__`. */
  labels: Map<string, NamedLabel> | undefined;

  constructor(
    readonly parent?: Scope,
    readonly isPrototype = false,
  ) {}

  find(name: string): Entity | undefined {
    return this.names.get(name) ?? this.parent?.find(name);
  }

  findTag(name: string): Tag | undefined {
    return this.tags?.get(name) ?? this.parent?.findTag(name);
  }

  findLabel(name: string): NamedLabel | undefined {
    return this.labels?.get(name) ?? this.parent?.findLabel(name);
  }

  addTag(name: string, tag: Tag): Tag {
    this.tags ??= new Map();
    this.tags.set(name, tag);
    return tag;
  }

  *visible(space: "ordinary" | "tag"): Iterable<string> {
    if (space === "tag") yield* this.tags?.keys() ?? [];
    else for (const [name, { kind }] of this.names) if (kind !== "invalid") yield name;
    if (this.parent) yield* this.parent.visible(space);
  }
}

/** A loop or a `switch`. */
export interface Breakable {
  broken: boolean;
  continued: boolean;
}

export interface SwitchState {
  readonly type: IntegerType;
  /** Its value, if that is a constant. */
  readonly known: bigint | undefined;
  /** Also those that a constant value rules out. */
  readonly written: Case[];
  readonly cases: Case[];
  otherwise?: Label;
  defaultAt?: Token;
}

/** The function whose body is being parsed. */
export class FunctionState {
  readonly labels = new Map<string, NamedLabel>();
  cleanups: readonly Variable[] = [];
  /** Whether control can come to the next statement from the one before. */
  reachable = true;
  /** Counts the labels by which control can enter, so a statement can tell that it holds one. */
  entries = 0;
  /** How many statements were lost to errors, after which control cannot be followed. */
  lost = 0;
  loop: Breakable | undefined;
  breakable: Breakable | undefined;
  switch: SwitchState | undefined;

  constructor(readonly definition: CFunction) {}
}
