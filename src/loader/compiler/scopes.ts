// The first pass: which declaration each name means, and which variables tasks can share.
import type * as t from "@babel/types";
import type { SourceFile } from "../../kernel/core/site.ts";
import { MAX_NESTING } from "../limits.ts";
import {
  type Call,
  isMember,
  isTypeOnly,
  keyName,
  positionOf,
  targetsOf,
  unwrap,
} from "./nodes.ts";
import { nestedTooDeeply } from "./parse.ts";

export type BindingKind =
  "var" | "let" | "const" | "parameter" | "function" | "class" | "enum" | "import";

export interface Binding {
  readonly name: string;
  readonly kind: BindingKind;
  readonly scope: Scope;
  /** Its name in the compiled code. */
  alias: string;
  /** What a `const` is given. */
  value?: t.Node;
  /** What a `let` or a function starts as. */
  initial?: t.Node;
  /** Where in the file its declaration ends, if it cannot be used before that. */
  readyAt: number;
  used: boolean;
  /** Whether a function other than its own refers to it. */
  captured: boolean;
  reassigned: boolean;
}

export class Scope {
  readonly bindings = new Map<string, Binding>();
  /** The scope of the function, or of the file, that this one is part of. */
  readonly owner: Scope;

  constructor(
    readonly parent?: Scope,
    isFunction = false,
  ) {
    this.owner = parent && !isFunction ? parent.owner : this;
  }

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }
}

export function bindingsOf(scope: Scope | undefined): Binding[] {
  return scope ? [...scope.bindings.values()] : [];
}

/** Whether two tasks can reach a variable, and one of them can change it. */
export function isShared(binding: Binding): boolean {
  return binding.reassigned && (binding.captured || !binding.scope.parent);
}

/** The fields of a node that hold nothing that runs. */
const NOT_CODE = new Set([
  "loc",
  "extra",
  "label",
  "meta",
  "decorators",
  "implements",
  "returnType",
  "typeAnnotation",
  "typeParameters",
  "typeArguments",
  "superTypeParameters",
]);

/** What a node holds, but for types and the names of members. */
export function childrenOf(node: t.Node): (t.Node | null)[] {
  let children: (t.Node | null)[] = [];
  for (const key in node) {
    const child = node[key as keyof t.Node] as unknown as t.Node | t.Node[] | null;
    if (typeof child !== "object" || child === null || NOT_CODE.has(key)) continue;
    const isName = (key === "key" || key === "property") && !(node as t.ObjectProperty).computed;
    if (!isName) children = children.concat(child);
  }
  return children;
}

export class Scopes {
  readonly top = new Scope();
  /** The scope that a node opens. */
  readonly opened = new Map<t.Node, Scope>();
  /** What each identifier means. A global has no entry. */
  readonly bindings = new Map<t.Node, Binding>();
  /** The names that are written before their declarations, and may be reached too soon. */
  readonly early = new Set<t.Node>();
  readonly calls: Call[] = [];
  /** All that runs, parents first. */
  readonly nodes: t.Node[] = [];
  /** The names of the members that are assigned to, on whatever object. */
  readonly assignedMembers = new Set<string | undefined>();
  private readonly returns: [t.ReturnStatement, Scope][] = [];
  /** The object literals whose methods use `super`. */
  readonly homes = new Set<t.Node>();
  private readonly references: [t.Identifier, Scope][] = [];
  /** The left sides of assignments. */
  private readonly assigned: t.Node[] = [];
  private home: t.Node | undefined;
  private depth = 0;

  constructor(
    private readonly source: SourceFile,
    program: t.Program,
  ) {
    this.visitAll(program.body, this.top);
    for (const [identifier, scope] of this.references) {
      const binding = scope.find(identifier.name);
      if (!binding) continue;
      this.bindings.set(identifier, binding);
      binding.used = true;
      if ((identifier.start as number) < binding.readyAt) this.early.add(identifier);
      binding.captured ||= binding.scope.owner !== scope.owner;
    }
    for (const target of this.assigned.flatMap(targetsOf)) {
      const binding = this.bindings.get(target);
      if (binding) binding.reassigned = true;
      if (isMember(target)) this.assignedMembers.add(keyName(target.property, target.computed));
    }
  }

  /** What a function returns. A bare `return` stands for itself. */
  resultsOf(node: t.Function): t.Node[] {
    if (node.body.type !== "BlockStatement") return [node.body];
    const own = this.returns.filter(([, scope]) => scope.owner === this.opened.get(node));
    return own.map(([statement]) => statement.argument ?? statement);
  }

  /** Compiled code keeps the names that start with `$` for itself. */
  declare(name: string, kind: BindingKind, scope: Scope): Binding {
    const alias = name.startsWith("$") ? `$_${name}` : name;
    const fresh = {
      name,
      kind,
      scope,
      alias,
      readyAt: 0,
      used: false,
      captured: false,
      reassigned: false,
    };
    const binding = scope.bindings.get(name) ?? fresh;
    scope.bindings.set(name, binding);
    return binding;
  }

  private bind(pattern: t.Node | null | undefined, kind: BindingKind, scope: Scope): void {
    for (const target of targetsOf(pattern ?? null)) {
      if (target.type !== "Identifier" || isTypeOnly(target)) continue;
      this.bindings.set(target, this.declare(target.name, kind, scope));
    }
  }

  private open(node: t.Node, parent: Scope, isFunction = false): Scope {
    const scope = new Scope(parent, isFunction);
    this.opened.set(node, scope);
    return scope;
  }

  private visitAll(nodes: readonly (t.Node | null | undefined)[], scope: Scope): void {
    for (const node of nodes) {
      if (!node || isTypeOnly(node)) continue;
      if (++this.depth > MAX_NESTING) {
        throw nestedTooDeeply({ file: this.source.path, ...positionOf(node) });
      }
      this.nodes.push(node);
      this.visit(node, scope);
      this.depth--;
    }
  }

  private visitChildren(node: t.Node, scope: Scope): void {
    this.visitAll(childrenOf(node), scope);
  }

  private visitFunction(node: t.Function, outer: Scope): void {
    const scope = this.open(node, outer, true);
    for (const parameter of node.params) this.bind(parameter, "parameter", scope);
    this.visitAll([...node.params, node.body], scope);
  }

  private visit(node: t.Node, scope: Scope): unknown {
    switch (node.type) {
      case "Identifier":
        return this.bindings.has(node) || this.references.push([node, scope]);
      case "Super":
        return this.home && this.homes.add(this.home);
      case "PrivateName":
      case "TemplateElement":
      case "ExportAllDeclaration":
      case "TSImportEqualsDeclaration":
        return;
      case "ImportDeclaration":
        for (const { local } of node.specifiers) this.bind(local, "import", scope);
        return;
      case "ExportNamedDeclaration":
        return this.visitAll([node.declaration], scope);
      case "VariableDeclaration":
        if (node.kind === "var") this.bind(node, "var", scope.owner);
        else this.bind(node, node.kind === "let" ? "let" : "const", scope);
        for (const { id, init, end } of node.declarations) {
          for (const name of targetsOf(id))
            (this.bindings.get(name) as Binding).readyAt = end as number;
          const binding = this.bindings.get(id);
          if (binding?.kind === "const" && init) binding.value = unwrap(init);
          if (binding?.kind === "let" && init) binding.initial = unwrap(init);
        }
        break;
      case "FunctionDeclaration":
        this.bind(node.id, "function", scope);
        if (node.id) (this.bindings.get(node.id) as Binding).initial = node;
        return this.visitFunction(node, scope);
      case "FunctionExpression": {
        const own = node.id ? new Scope(scope) : scope;
        this.bind(node.id, "const", own);
        return this.visitFunction(node, own);
      }
      case "ArrowFunctionExpression":
        return this.visitFunction(node, scope);
      case "ObjectMethod":
      case "ClassMethod":
      case "ClassPrivateMethod":
        if (node.computed) this.visitAll([node.key], scope);
        return this.visitFunction(node, scope);
      case "ClassDeclaration":
      case "ClassExpression":
      case "ObjectExpression":
        return this.visitHome(node, scope);
      case "ClassProperty":
      case "ClassPrivateProperty":
      case "StaticBlock":
        return this.visitChildren(node, this.open(node, scope, true));
      case "CatchClause":
        this.bind(node.param, "let", this.open(node, scope));
        return this.visitChildren(node, this.opened.get(node) as Scope);
      case "SwitchStatement":
        this.visitAll([node.discriminant], scope);
        return this.visitAll(node.cases, this.open(node, scope));
      case "ForInStatement":
      case "ForOfStatement":
        if (node.left.type !== "VariableDeclaration") this.assigned.push(node.left);
        this.visitAll([node.right], scope);
        return this.visitAll([node.left, node.body], this.open(node, scope));
      case "BlockStatement":
      case "ForStatement":
        return this.visitChildren(node, this.open(node, scope));
      case "TSModuleDeclaration":
        this.bind(node.id, "enum", scope);
        return this.visitAll([node.body], this.open(node, scope, true));
      case "TSEnumDeclaration": {
        this.bind(node.id, "enum", scope);
        const members = this.open(node, scope);
        for (const { id } of node.members) this.declare(keyName(id) as string, "const", members);
        return this.visitAll(
          node.members.map(({ initializer }) => initializer),
          members,
        );
      }
      case "AssignmentExpression":
        this.assigned.push(node.left);
        break;
      case "ReturnStatement":
        this.returns.push([node, scope]);
        break;
      case "UpdateExpression":
        this.assigned.push(node.argument);
        break;
      case "CallExpression":
      case "OptionalCallExpression":
        this.calls.push(node);
        break;
    }
    return this.visitChildren(node, scope);
  }

  /** A class or an object literal: what `super` starts from, in its methods. */
  private visitHome(node: t.Class | t.ObjectExpression, outer: Scope): void {
    const scope = node.type === "ClassExpression" ? new Scope(outer) : outer;
    if (node.type !== "ObjectExpression") this.bind(node.id, "class", scope);
    const declared = node.type === "ClassDeclaration" && node.id && this.bindings.get(node.id);
    if (declared) declared.readyAt = node.start as number;
    const enclosing = this.home;
    const parts = node.type === "ObjectExpression" ? node.properties : [node.superClass, node.body];
    for (const part of parts) {
      this.home = part?.type === "ObjectMethod" || part?.type === "ClassBody" ? node : enclosing;
      this.visitAll([part], scope);
    }
    this.home = enclosing;
  }
}
