// One parsed file, and what it says about its imports and exports.
import type * as t from "@babel/types";
import type { SourceFile } from "../../kernel/core/site.ts";
import { declarationOf, declaredBy, isMember, isTypeOnly, keyName, unwrap } from "./nodes.ts";
import { parse } from "./parse.ts";
import { type Binding, Scopes } from "./scopes.ts";

/** A name in another file. `name` is "*" for all of them, as a namespace. */
export interface ImportedName {
  readonly from: t.StringLiteral;
  readonly name: string;
  readonly node: t.Node;
}

export class Unit {
  readonly program: t.Program;
  readonly scopes: Scopes;
  /** The files that it names, in order, but for those that it takes only types from. */
  readonly requests: t.StringLiteral[] = [];
  readonly imports = new Map<Binding, ImportedName>();
  readonly exports = new Map<string, Binding | ImportedName>();
  /** `export * from`. */
  readonly stars: t.StringLiteral[] = [];
  defaultExport: t.Node | undefined;

  constructor(readonly source: SourceFile) {
    this.program = parse(source);
    this.scopes = new Scopes(source, this.program);
    for (const node of this.program.body) {
      if (node.type === "ImportDeclaration") this.addImports(node);
    }
    for (const node of this.program.body) {
      if (!isTypeOnly(node)) this.addExports(node);
    }
    this.requests.sort((a, b) => (a.start as number) - (b.start as number));
  }

  private addImports({ source: from, specifiers, importKind }: t.ImportDeclaration): void {
    let wanted = specifiers.length === 0;
    for (const node of specifiers) {
      const binding = this.scopes.bindings.get(node.local) as Binding;
      const whole = node.type === "ImportNamespaceSpecifier" ? "*" : "default";
      const name = node.type === "ImportSpecifier" ? (keyName(node.imported) as string) : whole;
      this.imports.set(binding, { from, name, node });
      wanted ||= binding.used || !("importKind" in node && node.importKind === "type");
    }
    if (wanted && importKind !== "type") this.requests.push(from);
  }

  private addExports(node: t.Statement): void {
    const { top } = this.scopes;
    if (node.type === "ExportAllDeclaration" && node.exportKind !== "type") {
      this.requests.push(node.source);
      this.stars.push(node.source);
    } else if (node.type === "ExportDefaultDeclaration") {
      const [id] = node.declaration.type.endsWith("Declaration")
        ? declaredBy(node.declaration)
        : [];
      const binding = this.scopes.declare(id?.name ?? "default", "const", top);
      if (!id) binding.alias = "$_default";
      this.exports.set("default", binding);
      this.defaultExport = node;
    } else if (node.type === "ExportNamedDeclaration") {
      if (node.source) this.requests.push(node.source);
      for (const { name } of declaredBy(declarationOf(node))) {
        this.exports.set(name, top.find(name) as Binding);
      }
      for (const specifier of node.specifiers) {
        if (specifier.type === "ExportSpecifier" && specifier.exportKind === "type") continue;
        const name =
          specifier.type === "ExportSpecifier" ? (keyName(specifier.local) as string) : "*";
        const exported = keyName(specifier.exported) as string;
        const meaning = node.source ? { from: node.source, name, node: specifier } : top.find(name);
        if (meaning) this.exports.set(exported, meaning);
        if (exported === "default") this.defaultExport = specifier;
      }
    }
  }

  textOf(node: t.Node): string {
    return this.source.text.slice(node.start ?? 0, node.end ?? 0);
  }

  /** Where an export comes from, if this file only passes it on. */
  reexport(name: string): ImportedName | undefined {
    const exported = this.exports.get(name);
    return exported && "kind" in exported ? this.imports.get(exported) : exported;
  }

  /** The call of `defineModule` that it exports by default, if it is a module. */
  get definition(): t.CallExpression | undefined {
    const node = this.defaultExport;
    const exported =
      node && unwrap(node.type === "ExportSpecifier" ? node.local : declarationOf(node));
    const call =
      exported?.type === "Identifier" ? this.scopes.top.find(exported.name)?.value : exported;
    if (call?.type !== "CallExpression") return undefined;
    const callee = unwrap(call.callee);
    const name = isMember(callee)
      ? keyName(callee.property, callee.computed)
      : this.imports.get(this.scopes.bindings.get(callee) as Binding)?.name;
    return name === "defineModule" ? call : undefined;
  }
}
