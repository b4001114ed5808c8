// Follows evaluated code from what the module defines, and marks each name that it reaches. Some
// things are wrong only if they are reached, and this is where they are refused.
import type { Token } from "../token.ts";
import type { CFunction, Expression, Statement, Variable } from "../tree.ts";
import { NO_FLOATING_POINT } from "./declarators.ts";
import { textOf } from "./literals.ts";
import type { Parser } from "./parser.ts";
import { Signedness } from "./signedness.ts";
import { isFloating } from "./type-rules.ts";

export class Uses {
  /** Each with the user's token that first led to it. */
  readonly reached = new Map<Variable | CFunction, Token>();
  /** Set within the library's code, whose faults are shown where the user's code leads to it. */
  private user: Token | undefined;
  private readonly signedness: Signedness;

  constructor(private readonly p: Parser) {
    this.signedness = new Signedness(p);
  }

  reach(entity: Variable | CFunction, from: Token): void {
    if (!this.reached.has(entity)) this.reached.set(entity, this.user ?? from);
  }

  /** Visits all that has been reached, and all that it reaches in turn. */
  follow(): void {
    for (const [entity, from] of this.reached) {
      this.user = entity.library ? from : undefined;
      this.signedness.enter(entity.kind === "function" ? entity : undefined);
      if (entity.kind === "variable") this.variable(entity);
      else if (entity.body) this.statement(entity.body);
    }
    this.signedness.report();
  }

  private variable({ initializer, cleanup }: Variable): void {
    for (const { value } of initializer ?? []) this.expression(value);
    this.expression(cleanup);
  }

  private statement(statement: Statement | undefined): void {
    switch (statement?.kind) {
      case "block":
        for (const inner of statement.body) this.statement(inner);
        break;
      case "declare":
        this.variable(statement.variable);
        break;
      case "expression":
        this.expression(statement.expression);
        break;
      case "if":
        this.signedness.noteTest(statement.test);
        this.expression(statement.test);
        this.statement(statement.whenTrue);
        this.statement(statement.whenFalse);
        break;
      case "loop":
        this.expression(statement.test);
        this.expression(statement.step);
        this.statement(statement.body);
        break;
      case "switch":
        this.expression(statement.value);
        this.statement(statement.body);
        break;
      case "return":
        this.expression(statement.value);
        break;
    }
  }

  expression(expression: Expression | undefined): void {
    if (!expression) return;
    if (isFloating(expression.type)) this.refuseFloating(expression.token);
    this.signedness.note(expression);
    switch (expression.kind) {
      case "constant":
      case "string":
      case "previous":
        break;
      case "variable":
      case "compound": {
        const { variable } = expression;
        variable.used = true;
        if (variable.storage === "static") this.reach(variable, expression.token);
        else if (expression.kind === "compound") this.variable(variable);
        break;
      }
      case "function":
        this.function(expression.function, expression.token);
        break;
      case "dereference":
        this.expression(expression.pointer);
        break;
      case "member":
        this.expression(expression.record);
        break;
      case "address":
        if ("variable" in expression.operand) expression.operand.variable.addressTaken = true;
        this.expression(expression.operand);
        break;
      case "convert":
      case "unary":
        this.expression(expression.operand);
        break;
      case "conditional":
        this.expression(expression.test);
        this.expression(expression.whenTrue);
        this.expression(expression.whenFalse);
        break;
      case "assign":
      case "update":
        this.expression(expression.target);
        this.expression(expression.value);
        break;
      case "statements":
        this.statement(expression.body);
        this.expression(expression.result);
        break;
      case "call":
        this.expression(expression.callee);
        for (const arg of expression.args) this.expression(arg);
        break;
      case "builtin":
        if (expression.name === "__kmod_same_sign")
          this.signedness.compare(expression.token, expression.args);
        if (expression.name === "__kmod_unsupported")
          this.refuse(expression.token, expression.args[0]);
        for (const arg of expression.args) this.expression(arg);
        break;
      default:
        this.expression(expression.left);
        this.expression(expression.right);
    }
  }

  private function(named: CFunction, token: Token): void {
    named.used = true;
    this.reach(named, token);
    const reason = this.p.traits.get(named)?.error;
    if (reason === undefined) return;
    this.p.error(
      this.user ?? token,
      `call to '${named.name}' declared with attribute error: ${reason}`,
    );
  }

  private refuse(token: Token, what: Expression | undefined): void {
    this.p.error(this.user ?? token, `kmod does not model ${textOf(what) ?? "this"}`, {
      help: "This is a limit of kmod's, and no mistake in the module.",
    });
  }

  private refuseFloating(token: Token): void {
    const said = this.p.diagnostics.list.some(({ message }) => message === NO_FLOATING_POINT[0]);
    if (!said) this.p.error(token, ...NO_FLOATING_POINT);
  }
}
