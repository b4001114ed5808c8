// `min`, `max` and `clamp` of signed and unsigned values. Linux's build refuses the mixture unless
// gcc's optimiser proves that the signed ones are never negative. We have no optimiser, so it is an
// error where gcc can know nothing of the value, and a warning where it might.
import type { Token } from "../token.ts";
import type { CFunction, Expression, Variable } from "../tree.ts";
import type { Member } from "../types.ts";
import { optimizedValue } from "./fold.ts";
import { textOf } from "./literals.ts";
import type { Parser } from "./parser.ts";

interface Mixture {
  readonly token: Token;
  readonly macro: string;
  readonly signed: Expression;
  readonly within: CFunction;
  /** Whether the code before it in its function says nothing of the value. */
  readonly unconstrained: boolean;
}

function isSigned({ type }: Expression): boolean {
  return type.kind === "integer" && type.signed;
}

/** A narrower one is promoted to int. */
function comparesAsUnsigned({ type }: Expression): boolean {
  return type.kind === "integer" && !type.signed && type.size >= 4;
}

/** Of a conversion to a signed type. */
function keepsValue({ type: from }: Expression, { type: to }: Expression): boolean {
  if (from.kind !== "integer" || to.kind !== "integer") return false;
  return from.signed ? from.size <= to.size : from.size < to.size;
}

function isNeverNegative(value: Expression): boolean {
  if (!isSigned(value)) return true;
  const known = optimizedValue(value);
  if (known !== undefined) return known >= 0n;
  switch (value.kind) {
    case "convert":
      return keepsValue(value.operand, value) && isNeverNegative(value.operand);
    case "compare":
    case "logical":
      return true;
    case "conditional":
      return isNeverNegative(value.whenTrue) && isNeverNegative(value.whenFalse);
    case "arithmetic": {
      const [left, right] = [isNeverNegative(value.left), isNeverNegative(value.right)];
      if (value.operator === "&") return left || right;
      if (value.operator === "%" || value.operator === ">>") return left;
      return "/|^".includes(value.operator) && left && right;
    }
    default:
      return false;
  }
}

/** The expression whose value this one has: what it widens, or what a local starts as. */
function originOf(value: Expression): Expression | undefined {
  if (value.kind === "convert") {
    return isSigned(value.operand) && keepsValue(value.operand, value) ? value.operand : undefined;
  }
  const isLocal = value.kind === "variable" && value.variable.storage === "automatic";
  return isLocal ? value.variable.initializer?.[0]?.value : undefined;
}

/** Is shown all evaluated code, a function at a time and in the order in which it is written. */
export class Signedness {
  private readonly mixtures: Mixture[] = [];
  private readonly written = new Set<Variable>();
  /** A function that is named more often than it is called has callers that gcc cannot see. */
  private readonly escapes = new Map<CFunction, number>();
  private within: CFunction | undefined;
  private mentions = new Map<Variable | Member, number>();
  /** Set once the function has done what may tell gcc about any value, or make the rest dead. */
  private informed = false;

  constructor(private readonly p: Parser) {}

  enter(within: CFunction | undefined): void {
    this.within = within;
    this.mentions = new Map();
    this.informed = false;
  }

  noteTest(test: Expression): void {
    if (!test.token.source.library && optimizedValue(test) !== undefined) this.informed = true;
  }

  note(node: Expression): void {
    if (node.kind === "variable") this.mention(node.variable);
    else if (node.kind === "member") this.mention(node.member);
    else if (node.kind === "function") this.countEscape(node.function, 1);
    else if (node.kind === "conditional") this.noteTest(node.test);
    else if (node.kind === "logical") this.noteTest(node.left);
    else if (node.kind === "assign" || node.kind === "update") {
      if (node.target.kind === "variable") this.written.add(node.target.variable);
      if (node.type.kind === "record") this.informed = true;
    } else if (node.kind === "call" && node.callee.kind === "function") {
      const { library, name } = node.callee.function;
      this.countEscape(node.callee.function, -1);
      if (!library || name.startsWith("mem")) this.informed = true;
    }
  }

  /** `operands` are the macro's own variables, each of which starts as one of its arguments. */
  compare(token: Token, [name, ...operands]: readonly Expression[]): void {
    const { within } = this;
    if (!within || within.library || !operands.some(comparesAsUnsigned)) return;
    const values = operands.filter(isSigned).flatMap((operand) => originOf(operand) ?? []);
    const signed = values.find((value) => !isNeverNegative(value));
    if (!signed) return;
    const unconstrained = !this.informed && this.isUnconstrained(signed);
    this.mixtures.push({ token, macro: textOf(name) ?? "", signed, within, unconstrained });
  }

  report(): void {
    for (const { token, macro, signed, within, unconstrained } of this.mixtures) {
      const message = `${macro} signedness error`;
      const advice = "Give the values one type, or use min_t(), max_t() or clamp_t().";
      const standsAlone = within.external || (this.escapes.get(within) ?? 0) > 0;
      if (unconstrained && standsAlone && !this.mayBeConstant(signed)) {
        this.p.diagnostics.error(token, message, { help: advice });
      } else {
        const help = `Linux's build refuses this, unless its optimiser can see that the signed value is never negative. ${advice}`;
        this.p.diagnostics.warning(token, message, { help });
      }
    }
  }

  private mention(named: Variable | Member): void {
    this.mentions.set(named, (this.mentions.get(named) ?? 0) + 1);
  }

  private countEscape(named: CFunction, by: number): void {
    this.escapes.set(named, (this.escapes.get(named) ?? 0) + by);
  }

  private isUnconstrained(value: Expression): boolean {
    const known = optimizedValue(value);
    if (known !== undefined) return known < 0n;
    if (value.kind === "member") {
      const { record, member } = value;
      const isOpaque = record.kind === "dereference" && !this.mentionsLocalInMemory();
      return isOpaque && this.mentions.get(member) === 1;
    }
    if (value.kind === "variable" && this.mentions.get(value.variable) !== 1) return false;
    const start = originOf(value);
    if (start) return this.isUnconstrained(start);
    if (value.kind !== "variable") return false;
    return (
      value.variable.storage === "static" || !!this.within?.parameters.includes(value.variable)
    );
  }

  /** A pointer may then lead to a struct whose initial value gcc knows. */
  private mentionsLocalInMemory(): boolean {
    return [...this.mentions.keys()].some(
      (named) => "storage" in named && named.type.kind === "record" && !!named.initializer,
    );
  }

  /** gcc takes a static variable that nothing changes for a constant. */
  private mayBeConstant(value: Expression): boolean {
    const start = originOf(value);
    if (start) return this.mayBeConstant(start);
    if (value.kind !== "variable" || value.variable.storage !== "static") return false;
    const { variable } = value;
    return !(variable.external || variable.addressTaken || this.written.has(variable));
  }
}
