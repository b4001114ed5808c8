// Declarations of variables, functions and typedefs, in a block or at file scope.
import type { Token } from "../token.ts";
import type { Expression, Statement, Variable } from "../tree.ts";
import { alignOf, sizeOf, type Type } from "../types.ts";
import { attributes, directive } from "./attributes.ts";
import { call } from "./calls.ts";
import { asValue, rvalue } from "./conversions.ts";
import { ABANDONED } from "./cursor.ts";
import { type Declarator, declarator } from "./declarators.ts";
import { initializer } from "./initializers.ts";
import { KEYWORDS } from "./keywords.ts";
import { failIncomplete } from "./members.ts";
import type { Attributes, Parser, Specifiers } from "./parser.ts";
import { named } from "./primary.ts";
import { matchKernel } from "./records.ts";
import { specifiers } from "./specifiers.ts";
import { isStaticValue } from "./static-values.ts";
import { isInvalid, pointerTo, qualified, unqualified } from "./type-rules.ts";
import { conflict, declareLinked, declareOnce, newVariable } from "./variables.ts";

/** One name of a declaration, with all that is said of it. */
export interface Declaration extends Specifiers, Declarator {
  readonly name: Token;
}

function typedef(p: Parser, { name, type, attributes }: Declaration): void {
  if (type.kind === "record" && !type.record.name) {
    type.record.name = name.text;
    matchKernel(p, type.record);
  }
  const aliased = { ...type, alias: name.text, alignment: attributes.aligned || type.alignment };
  declareOnce(p, name, { kind: "typedef", token: name, type: aliased });
}

export function requireStorage(
  p: Parser,
  { name, token, type }: Variable,
  initialized: boolean,
): void {
  if (p.isComplete(type) || (type.kind === "array" && initialized)) return;
  if (p.scope.names.has(name)) p.scope.names.set(name, { kind: "invalid", token });
  if (type.kind === "array") p.fail(token, `array size missing in '${name}'`);
  if (type.kind !== "record") p.fail(token, `variable or field '${name}' declared void`);
  const message = initialized
    ? `variable '${name}' has initializer but incomplete type`
    : `storage size of '${name}' isn't known`;
  failIncomplete(p, type, token, message);
}

function initialize(p: Parser, variable: Variable): void {
  requireStorage(p, variable, true);
  const { type } = variable;
  // Should the initializer be wrong, later uses must not find the array incomplete as well.
  if (type.kind === "array") variable.type = { ...type, length: type.length ?? 1 };
  const result = initializer(p, type, variable.storage === "static");
  variable.type = result.type;
  variable.initializer = result.initializer;
  if (result.size > sizeOf(result.type)) variable.size = result.size;
}

function complete(p: Parser, variable: Variable, { aligned = 1 }: Attributes): void {
  variable.align = Math.max(variable.align, alignOf(variable.type), aligned);
  if (variable.storage !== "static") return;
  // They are listed in order of completion, so that each follows what it is initialised from.
  p.variables.delete(variable);
  p.variables.add(variable);
}

function linkedVariable(p: Parser, { name, type, storage, attributes }: Declaration): void {
  const variable = declareLinked(p, name, type, storage, attributes) as Variable;
  const initialized = p.accept("=");
  if (initialized && p.scope !== p.outermost)
    p.fail(name, `'${name.text}' has both 'extern' and initializer`);
  if (initialized && variable.initializer)
    conflict(p, name, variable, `redefinition of '${name.text}'`);
  if (!initialized && (storage === "extern" || variable.initializer)) return;
  variable.defined = true;
  variable.library = p.inLibrary;
  variable.token = name;
  if (initialized) initialize(p, variable);
  else p.isComplete(type);
  complete(p, variable, attributes);
}

function cleanupCall(p: Parser, variable: Variable, cleaner: Token): Expression {
  const callee = named(p, cleaner);
  if (callee.kind !== "function") p.fail(cleaner, "cleanup argument not a function");
  const { token, type } = variable;
  const operand: Expression = { kind: "variable", type, token, variable };
  return call(p, callee, [{ kind: "address", type: pointerTo(type), token, operand }]);
}

/** `__auto_type name = value`. The name is not in scope until after its value. */
function inferredVariable(p: Parser, { name, type: written, storage }: Declaration): Variable {
  if (written.kind !== "integer")
    p.fail(name, "'__auto_type' requires a plain identifier as declarator");
  if (!p.accept("=")) p.fail(name, "'__auto_type' requires an initialized data declaration");
  const earlier = p.scope.names.get(name.text);
  let value: Expression;
  try {
    value = rvalue(asValue(p, p.grammar.assignment(p)));
  } catch (thrown) {
    if (!earlier) p.scope.names.set(name.text, { kind: "invalid", token: name });
    throw thrown;
  }
  const type: Type = qualified(unqualified(value.type), written);
  const isStatic = storage === "static" || !p.function;
  if (isStatic && !isStaticValue(value))
    p.error(value.token, "initializer element is not constant");
  const variable = newVariable(name, type, isStatic ? "static" : "automatic");
  variable.initializer = [{ offset: 0, type, value }];
  return variable;
}

function localVariable(p: Parser, declared: Declaration): Variable {
  const { name, type, storage, attributes, inferred } = declared;
  const variable = inferred
    ? inferredVariable(p, declared)
    : newVariable(name, type, storage === "static" ? "static" : "automatic");
  declareOnce(p, name, variable);
  if (storage === "register") p.registers.add(variable);
  if (attributes.section) variable.section = attributes.section;
  if (!inferred && p.accept("=")) initialize(p, variable);
  else requireStorage(p, variable, false);
  complete(p, variable, attributes);
  if (attributes.cleanup && p.function && variable.storage === "automatic") {
    variable.cleanup = cleanupCall(p, variable, attributes.cleanup);
    p.function.cleanups = [...p.function.cleanups, variable];
  }
  return variable;
}

/** Declares one name, and gives its variable if that is a block's own. */
function declare(p: Parser, declared: Declaration): Variable | undefined {
  const { name, type, storage, attributes } = declared;
  const atFileScope = p.scope === p.outermost;
  if (p.diagnostics.errors > 0 && isInvalid(type)) {
    p.scope.names.set(name.text, { kind: "invalid", token: name });
    if (p.at("=")) throw ABANDONED;
  } else if (storage === "typedef") {
    typedef(p, declared);
  } else if (atFileScope && (storage === "auto" || storage === "register")) {
    p.fail(name, `file-scope declaration of '${name.text}' specifies '${storage}'`);
  } else if (type.kind === "function") {
    if (!atFileScope && storage && storage !== "extern") {
      p.fail(name, `invalid storage class for function '${name.text}'`, {
        help: "it is inside another function: is a '}' missing above?",
      });
    }
    declareLinked(p, name, type, storage, attributes);
  } else if (!declared.inferred && (atFileScope || storage === "extern")) {
    linkedVariable(p, declared);
  } else {
    return localVariable(p, declared);
  }
  return undefined;
}

/** named-declarator: declarator ("asm" "(" string ")")? attributes */
function namedDeclarator(p: Parser, shared: Specifiers): Declaration {
  const own = { ...shared.attributes };
  const { name, type, parameters } = declarator(p, shared.type, "declaration", own);
  if (KEYWORDS.get(p.token.text) === "asm") {
    p.next();
    p.skipParentheses();
  }
  attributes(p, own);
  const { storage, inline, inferred } = shared;
  return { name: name as Token, type, parameters, storage, inline, inferred, attributes: own };
}

/**
 * declaration: directive | specifiers (init-declarator ("," init-declarator)*)? ";"
 * init-declarator: named-declarator ("=" initializer)?
 *
 * Adds a statement to `out` for each automatic variable. If it comes upon a function's body, it
 * stops before that and gives the function's heading.
 */
export function declaration(p: Parser, out: Statement[]): Declaration | undefined {
  if (directive(p)) return undefined;
  const { token } = p;
  const shared = specifiers(p);
  if (p.accept(";")) return undefined;
  let first = true;
  do {
    const declared = namedDeclarator(p, shared);
    if (first && declared.parameters && p.at("{")) return declared;
    const variable = declare(p, declared);
    if (variable?.storage === "automatic") {
      out.push({
        kind: "declare",
        token: first ? token : declared.name,
        end: p.previous,
        variable,
      });
    }
    first = false;
  } while (p.accept(","));
  p.semicolon("',' or ';'");
  return undefined;
}
