// A C function becomes a generator behind a face, as a TypeScript one does.
import type { Block, CFunction } from "../tree.ts";
import { fromKernel, toKernel } from "./boundary.ts";
import { convertsResult } from "./calls.ts";
import type { Emitter } from "./emitter.ts";
import { quote } from "./output.ts";
import { storing, variablePlace } from "./places.ts";
import { scope } from "./statements.ts";

/** Converts the arguments, which the kernel may have passed, and gives their names. */
function takeParameters(out: Emitter, { parameters, type }: CFunction): string[] {
  const names = parameters.map((parameter, index) => {
    const value = fromKernel(out.output, parameter.type, `$argument${index}`);
    out.add(storing(out, variablePlace(out, parameter, parameter.token), parameter.type, value));
    return `$argument${index}`;
  });
  return type.variadic ? [...names, "...$rest"] : names;
}

function fallOffEnd(out: Emitter, { type, name }: CFunction, body: Block): void {
  if (type.result.kind === "void") return;
  out.add(`$running.site=${out.site(body.end)};$missingResult(${quote(name)});return 0`);
}

export function functionCode(out: Emitter, definition: CFunction): string {
  const { name, token, type, section, library } = definition;
  const body = definition.body as Block;
  out.frameless = library;
  if (convertsResult(type.result)) {
    out.returning = (value) => toKernel(out.output, type.result, value);
  }
  if (section?.startsWith(".init")) out.add("$assembly.enterInitSection()");
  out.cover(name, token, body.end, "function");
  const list = takeParameters(out, definition);
  scope(out, body);
  fallOffEnd(out, definition, body);

  const framed = `$enterFunction($module,${out.site(token)});
    try{${out.flow}}catch($error){$noteThrown($error);throw $error}finally{$leaveFunction($exit)}`;
  const code = `${out.declarations()}var $exit=${out.site(body.end)};${library ? out.flow : framed}`;
  return `$faceFor(function*(${list}){${code}},${quote(name)},0)`;
}
