// Variables, exports, enums and namespaces.

import type * as t from "@babel/types";
import { hoistedFunctions, openScope, statements } from "./blocks.ts";
import { classValue } from "./classes.ts";
import { type Emitter, quote, type Rules } from "./emitter.ts";
import { declarationOf, declaredBy, isTypeOnly, keyName, nameOf } from "./nodes.ts";
import { checkDeclaredTable } from "./old-ioctl.ts";
import { aliasOf, bind, namedValue } from "./patterns.ts";
import { AWAIT, STATIC_IMPORTS } from "./refusals.ts";
import type { Binding, Scope } from "./scopes.ts";

function initialValue(out: Emitter, { id, init }: t.VariableDeclarator): string {
  const binding = out.unit.scopes.bindings.get(id);
  const local = binding?.scope.owner.parent !== undefined && !binding.captured;
  return namedValue(out, init as t.Node, nameOf(id), local);
}

/** A declaration with no semicolon. `given` is the value that a loop supplies. */
export function declaration(out: Emitter, node: t.VariableDeclaration, given?: string): string {
  if (node.kind === "await using") out.refuse(node, ...AWAIT);
  const declarators = node.declarations.map((declarator) => {
    const { id, init } = declarator;
    if (!init && !given) return aliasOf(out, id);
    checkDeclaredTable(out, declarator);
    const value = () => given ?? initialValue(out, declarator);
    if (node.kind !== "using") return bind(out, id, value, true);
    const { scope } = out.unit.scopes.bindings.get(id) as Binding;
    if (!scope.parent)
      out.refuse(node, "`using` belongs in a function: the top level ends before init begins");
    return `${aliasOf(out, id)}=$use($resources,${value()},${out.site(node)})`;
  });
  return `${node.kind === "using" ? "const" : node.kind} ${declarators}`;
}

function enumeration(out: Emitter, node: t.TSEnumDeclaration): string {
  const holder = aliasOf(out, node.id);
  const { bindings } = out.unit.scopes.opened.get(node) as Scope;
  for (const binding of bindings.values()) binding.alias = out.uniqueName("member");
  let next = "0";
  const members = node.members.map(({ id, initializer }) => {
    const { alias, name } = bindings.get(keyName(id) as string) as Binding;
    const value = initializer ? out.emit(initializer) : next;
    next = `${alias}+1`;
    return `const ${alias}=$enumMember(${holder},${quote(name)},${value});`;
  });
  return `{${holder}??={};${members.join("")}}`;
}

function namespace(out: Emitter, node: t.TSModuleDeclaration): string {
  const scope = out.unit.scopes.opened.get(node) as Scope;
  const body = node.body?.type === "TSModuleBlock" ? node.body.body : [node.body as t.Node];
  for (const binding of scope.bindings.values()) binding.alias = out.uniqueName("member");
  const holder = aliasOf(out, node.id);
  const exported = body
    .filter(
      (each) => !isTypeOnly(each) && (each === node.body || each.type === "ExportNamedDeclaration"),
    )
    .flatMap((each) => declaredBy(declarationOf(each)))
    .map((id) => {
      const { alias, name, kind } = scope.bindings.get(id.name) as Binding;
      // An enum or a namespace adds to one of the same name from an earlier block.
      const merge = kind === "enum" ? `${alias}=${holder}[${quote(name)}];` : "";
      return `${merge}$exportFrom(${holder},${quote(name)},()=>${alias},$value=>{${alias}=$value});`;
    });
  const hoisted = hoistedFunctions(out, body).map((code) => `${code};`);
  const parts = [openScope(scope), ...new Set(exported), ...hoisted, statements(out, body)];
  return `{${holder}??={};${parts.join("")}}`;
}

export const declarationRules: Rules = {
  VariableDeclaration: (out, node) => `${declaration(out, node)};`,
  TSEnumDeclaration: enumeration,
  TSModuleDeclaration: namespace,
  ImportDeclaration: () => "",
  ExportAllDeclaration: () => "",
  ExportNamedDeclaration: (out, node) => (node.declaration ? out.emit(node.declaration) : ""),

  ExportDefaultDeclaration(out, { declaration: node }) {
    if (node.type === "ClassDeclaration" && node.id) return out.emit(node);
    const value =
      node.type === "ClassDeclaration"
        ? classValue(out, node, "default")
        : out.emit(node, "default");
    return `const ${(out.unit.exports.get("default") as Binding).alias}=${value};`;
  },

  TSImportEqualsDeclaration: (out, node) =>
    out.refuse(node, "a module cannot use `import ... =`", STATIC_IMPORTS),
  TSExportAssignment: (out, node) =>
    out.refuse(node, "a module cannot use `export =`", "Write `export default`."),
};
