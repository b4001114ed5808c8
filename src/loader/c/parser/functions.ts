// Definitions of functions.
import type { CFunction } from "../tree.ts";
import type { FunctionType } from "../types.ts";
import { ABANDONED } from "./cursor.ts";
import { type Declaration, requireStorage } from "./declarations.ts";
import { refuseUnprototyped } from "./declarators.ts";
import { requireDefined } from "./labels.ts";
import type { Parser } from "./parser.ts";
import { FunctionState, Scope } from "./scope.ts";
import { block } from "./statements.ts";
import { isInvalid } from "./type-rules.ts";
import { conflict, declareLinked } from "./variables.ts";

function define(p: Parser, heading: Declaration): CFunction {
  const { name, storage, inline, attributes, parameters = [] } = heading;
  const written = heading.type as FunctionType;
  if (storage && storage !== "static" && storage !== "extern") {
    p.fail(name, `function definition declared '${storage}'`);
  }
  if (p.diagnostics.errors > 0 && isInvalid(written)) {
    p.scope.names.set(name.text, { kind: "invalid", token: name });
    throw ABANDONED;
  }
  const defined = declareLinked(p, name, written, storage, attributes) as CFunction;
  if (!written.prototyped && (!defined.type.prototyped || defined.type.parameters.length > 0)) {
    refuseUnprototyped(p, name);
  }
  if (defined.body && defined.library === p.inLibrary) {
    conflict(p, name, defined, `redefinition of '${name.text}'`);
  }
  if (written.result.kind !== "void" && !p.isComplete(written.result)) {
    p.fail(name, "return type is an incomplete type");
  }
  // Under Linux's `gnu_inline`, this is only for inlining, and each file may have its own.
  if (inline && storage === "extern") defined.external = false;
  defined.token = name;
  defined.library = p.inLibrary;
  defined.parameters = parameters;
  return defined;
}

/** function-definition: specifiers declarator block */
export function functionDefinition(p: Parser, heading: Declaration): void {
  const defined = define(p, heading);
  const scope = new Scope(p.scope);
  for (const parameter of defined.parameters) {
    requireStorage(p, parameter, false);
    scope.names.set(parameter.name, parameter);
  }
  const f = new FunctionState(defined);
  p.function = f;
  try {
    defined.body = block(p, f, scope);
  } finally {
    p.function = undefined;
  }
  if (f.lost > 0) return;
  requireDefined(p, f.labels);
  if (f.reachable && defined.type.result.kind !== "void") {
    p.warn(defined.body.end, "control reaches end of non-void function", {
      help: "Linux's build refuses this, unless its optimiser can see that it never happens",
    });
  }
}
