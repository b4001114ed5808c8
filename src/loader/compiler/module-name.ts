// The kernel needs a module's name before any of its code may run.
import { posix } from "node:path";
import type * as t from "@babel/types";
import type { Linker } from "./linker.ts";
import { keyName } from "./nodes.ts";
import type { Unit } from "./unit.ts";

/** Constants may refer to each other in a circle. */
const MAX_STEPS = 100;
const MAX_NAME = 55;

/** The `name` in `defineModule` if it is made of string constants, or else the file's base name. */
export function moduleName(linker: Linker, module: Unit): string {
  let steps = 0;

  function joined(unit: Unit, parts: (t.Node | string)[]): string | undefined {
    const texts = parts.map((part) => (typeof part === "string" ? part : text(unit, part)));
    return texts.includes(undefined) ? undefined : texts.join("");
  }

  function text(from: Unit, expression: t.Node): string | undefined {
    if (steps++ > MAX_STEPS) return undefined;
    const [unit, node] = linker.follow(from, expression);
    switch (node.type) {
      case "StringLiteral":
        return node.value;
      case "BinaryExpression":
        return node.operator === "+" ? joined(unit, [node.left, node.right]) : undefined;
      case "TemplateLiteral":
        return joined(
          unit,
          node.quasis.flatMap(({ value }, index) => [value.raw, node.expressions[index] ?? ""]),
        );
      default:
        return undefined;
    }
  }

  function nameIn(from: Unit, expression: t.Node): string | undefined {
    const [unit, object] = linker.follow(from, expression);
    if (object.type !== "ObjectExpression" || steps++ > MAX_STEPS) return undefined;
    for (const property of object.properties.toReversed()) {
      if (property.type === "SpreadElement") {
        const name = nameIn(unit, property.argument);
        if (name) return name;
      } else if (
        property.type === "ObjectProperty" &&
        keyName(property.key, property.computed) === "name"
      ) {
        return text(unit, property.value);
      }
    }
    return undefined;
  }

  const argument = module.definition?.arguments[0];
  const stem = posix.parse(module.source.path).name.replace(/[^\w-]/g, "_");
  return (argument && nameIn(module, argument)) || stem.slice(0, MAX_NAME);
}
