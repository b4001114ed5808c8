// Classes and object literals. A method's generator is written outside of its class, so `super`
// goes through the runtime, starting from a variable that holds the method's home.
import type * as t from "@babel/types";
import { block } from "./blocks.ts";
import { type Emitter, type Frame, quote, type Rules } from "./emitter.ts";
import { spread } from "./expressions.ts";
import { functionValue, signatureAndBody } from "./functions.ts";
import { isTypeOnly, keyName, targetsOf } from "./nodes.ts";
import { aliasOf, namedValue, propertyKey } from "./patterns.ts";

type Method = t.ObjectMethod | t.ClassMethod | t.ClassPrivateMethod;

/** A constructor, a getter or a setter: JavaScript calls these itself, so none can be switched. */
function nativeMethod(out: Emitter, node: Method, name: string | undefined, home?: string): string {
  const frame = { name: name ?? out.frame.name, switching: false, borrowed: undefined, home };
  return out.within(frame, () => signatureAndBody(out, node));
}

/** Turns `constructor(private x)` into `this.x = x`, after any call of `super`. */
function assignParameterProperties(node: t.ClassMethod): string[] {
  const properties = node.params.filter(({ type }) => type === "TSParameterProperty");
  const names = properties.flatMap(targetsOf) as t.Identifier[];
  const assignments = names.map((right): t.Statement => {
    const { loc } = right;
    const left = {
      type: "MemberExpression",
      object: { type: "ThisExpression" },
      property: right,
      loc,
    };
    const expression = { type: "AssignmentExpression", operator: "=", left, right } as t.Expression;
    return { type: "ExpressionStatement", expression };
  });
  const { body } = node.body;
  const superCall = body.findIndex(
    (statement) =>
      statement.type === "ExpressionStatement" &&
      statement.expression.type === "CallExpression" &&
      statement.expression.callee.type === "Super",
  );
  body.splice(superCall + 1, 0, ...assignments);
  return names.map(({ name }) => name);
}

class ClassWriter {
  /** The variable that holds the class. */
  private readonly self: string;
  /** They are made afresh each time that the class is, as the parameters of an arrow. */
  private readonly variables: string[];
  /** Runs before any static member, and gives the methods their generators. */
  private setUp = "";
  /** Private methods, which cannot be replaced, become the first fields. */
  private firstFields = "";

  constructor(
    private readonly out: Emitter,
    private readonly name: string,
  ) {
    this.self = out.uniqueName("class");
    this.variables = [this.self];
  }

  private variable(): string {
    this.variables.push(this.out.uniqueName("member"));
    return this.variables.at(-1) as string;
  }

  private method(node: t.ClassMethod | t.ClassPrivateMethod, prefix: string, home: string): string {
    const { out } = this;
    const name = keyName(node.key, node.computed);
    if (node.kind === "constructor") {
      for (const field of assignParameterProperties(node as t.ClassMethod))
        this.firstFields += `${field};`;
      return `constructor${nativeMethod(out, node, this.name || undefined, home)}`;
    }
    const key = propertyKey(out, node);
    if (node.kind !== "method")
      return `${prefix}${node.kind} ${key}${nativeMethod(out, node, name, home)}`;

    const value = functionValue(out, node, name, { borrowed: undefined, home });
    const variable = this.variable();
    if (node.type === "ClassPrivateMethod") {
      this.setUp += `${variable}=${value};`;
      this.firstFields += `${prefix}${key}=${variable};`;
      return "";
    }
    // An empty method keeps the key's place and its order of evaluation, until it is replaced.
    this.setUp += `$defineMethod(${home},${variable},${value});`;
    return `${prefix}[${variable}=${key.startsWith("[") ? key.slice(1, -1) : key}](){}`;
  }

  private member(node: t.ClassBody["body"][number]): string {
    const { out } = this;
    if (isTypeOnly(node)) return "";
    refuseDecorators(out, node);
    const isStatic = node.type === "StaticBlock" || node.static;
    const prefix = isStatic ? "static " : "";
    const home = isStatic ? this.self : `${this.self}.prototype`;
    const frame: Partial<Frame> = { borrowed: undefined, home, switching: false };
    switch (node.type) {
      case "ClassMethod":
      case "ClassPrivateMethod":
        return this.method(node, prefix, home);
      case "ClassProperty":
      case "ClassPrivateProperty": {
        const { value, key } = node;
        const write = () =>
          namedValue(out, value as t.Node, keyName(key, "computed" in node && node.computed));
        const field = prefix + propertyKey(out, node);
        return value ? `${field}=${out.withoutSwitching(frame, write)};` : `${field};`;
      }
      case "StaticBlock":
        return out.within(frame, () => {
          const code = block(out, out.unit.scopes.opened.get(node), node.body);
          return `static{${out.declareTemporaries()}${code}}`;
        });
      default:
        return out.refuse(
          node,
          "a module cannot use `accessor`",
          "Write a field, or a getter and a setter.",
        );
    }
  }

  write(node: t.Class): string {
    const { out, self } = this;
    refuseDecorators(out, node);
    const heritage = node.superClass ? ` extends ${out.emit(node.superClass)}` : "";
    const members = node.body.body.map((member) => this.member(member)).join("\n");
    const setUp = `static{${self}=$named(this,${quote(this.name)});$ownClass(this);${this.setUp}}`;
    const alias = node.id ? aliasOf(out, node.id) : "";
    const code = `class ${alias}${heritage}{${setUp}${this.firstFields}${members}}`;
    return `((${this.variables})=>${code})()`;
  }
}

function refuseDecorators(out: Emitter, node: t.Node): void {
  const decorator = "decorators" in node ? node.decorators?.[0] : undefined;
  if (decorator)
    out.refuse(decorator, "a module cannot use decorators", "Call the function yourself.");
}

export function classValue(out: Emitter, node: t.Class, name = ""): string {
  return out.withoutSwitching({}, () => new ClassWriter(out, node.id?.name ?? name).write(node));
}

function property(
  out: Emitter,
  node: t.ObjectExpression["properties"][number],
  home?: string,
): string {
  if (node.type === "SpreadElement") return `...$membersOf(${spread(out, node)})`;
  const name = keyName(node.key, node.computed);
  // Only the form `__proto__: value` sets the prototype.
  const isOwnProto = name === "__proto__" && (node.type === "ObjectMethod" || node.shorthand);
  const key = isOwnProto ? '["__proto__"]' : propertyKey(out, node);
  if (node.type === "ObjectProperty") return `${key}:${namedValue(out, node.value, name)}`;
  if (node.kind !== "method") return `${node.kind} ${key}${nativeMethod(out, node, name, home)}`;
  return `${key}:${functionValue(out, node, name, { borrowed: undefined, home })}`;
}

export const classRules: Rules = {
  ClassExpression: classValue,
  ClassDeclaration: (out, node) =>
    `let ${aliasOf(out, node.id as t.Node)}=${classValue(out, node)};`,

  ObjectExpression(out, node) {
    const write = (home?: string) =>
      `({${node.properties.map((each) => property(out, each, home))}})`;
    if (!out.unit.scopes.homes.has(node)) return write();
    const home = out.uniqueName("home");
    return out.withoutSwitching({}, () => `(${home}=>${home}=${write(home)})()`);
  },
};
