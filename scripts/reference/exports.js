// Reads what "kmod" and "kmod/legacy" export, with the TypeScript API.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";

const TYPE_FORMAT =
  ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
/** A longer type says less than its doc comment does. */
const LONGEST_TYPE = 400;

const oneLine = (text) =>
  text
    .replace(/\s+/g, " ")
    .replace(/(?<=\() |, (?=\))/g, "")
    .trim();
/** The structs that only the kernel makes, but whose members a module uses. */
const OPEN_STRUCTS = ["file", "inode"];

const isPublic = ({ name }) => !/^(\$|#|__@)/.test(name);

function createProgram(root, entries) {
  const config = JSON.parse(readFileSync(join(root, "tsconfig.json"), "utf8"));
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
  return ts.createProgram(entries, options);
}

/** The doc comment just before a declaration, or before the statement that it is a part of. */
function commentOn(node) {
  const text = node.getSourceFile().text;
  const comment = ts
    .getLeadingCommentRanges(text, node.pos)
    ?.map(({ pos, end }) => text.slice(pos, end))
    .findLast((each) => each.startsWith("/**"));
  if (comment)
    return comment
      .slice(3, -2)
      .replace(/^ *\* ?/gm, "")
      .trim();
  const isPart = ts.isBindingElement(node) || ts.isObjectBindingPattern(node);
  const isVariable = ts.isVariableDeclaration(node) || ts.isVariableDeclarationList(node);
  return isPart || isVariable ? commentOn(node.parent) : "";
}

/** Joins the lines of each paragraph, and leaves examples as they are. */
function unwrap(text) {
  const isExample = (paragraph) => /^( {2}|```)/.test(paragraph);
  return text
    .split(/\n\s*\n/)
    .map((paragraph) => (isExample(paragraph) ? paragraph : oneLine(paragraph)))
    .join("\n\n");
}

function docOf(symbol) {
  const comments = (symbol.declarations ?? []).map(commentOn).filter(Boolean);
  return unwrap([...new Set(comments)].join("\n\n"));
}

/** In the base that its declaration suggests. */
function literalOf(value, declaration) {
  if (typeof value === "string") return JSON.stringify(value);
  const suffix = typeof value === "bigint" ? "n" : "";
  if (value > 7 && declaration.includes("0o")) return `0o${value.toString(8)}`;
  return value > 9 && /0x|<<|\|/.test(declaration)
    ? `0x${value.toString(16)}${suffix}`
    : value + suffix;
}

class Reader {
  constructor(program, root) {
    this.checker = program.getTypeChecker();
    this.root = root;
    /** What modules call each kernel struct's pointer, which the checker would spell out. */
    this.structNames = new Map();
    /** And each class: `File` is exported as `file`. */
    this.classNames = new Map();
  }

  resolve(exported) {
    const isAlias = exported.flags & ts.SymbolFlags.Alias;
    return isAlias ? this.checker.getAliasedSymbol(exported) : exported;
  }

  learnName(exported) {
    const symbol = this.resolve(exported);
    if (symbol.flags & ts.SymbolFlags.Class) this.classNames.set(symbol.name, exported.name);
    if (!(symbol.flags & ts.SymbolFlags.TypeAlias && symbol.flags & ts.SymbolFlags.Value)) return;
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    if (OPEN_STRUCTS.includes(exported.name)) this.classNames.set(type.symbol.name, exported.name);
    const text = this.checker.typeToString(type, undefined, TYPE_FORMAT);
    if (text.includes("{") && !this.structNames.has(text))
      this.structNames.set(text, exported.name);
  }

  shorten(text) {
    if (!text.includes("{")) return text;
    const longestFirst = [...this.structNames].sort(([a], [b]) => b.length - a.length);
    return longestFirst.reduce((result, [long, name]) => result.replaceAll(long, name), text);
  }

  withPublicNames(signature) {
    return signature.replace(/(?<=[:<|>] ?)[A-Z]\w+/g, (name) => this.classNames.get(name) ?? name);
  }

  typeText(type) {
    return this.shorten(this.checker.typeToString(type, undefined, TYPE_FORMAT));
  }

  /** As its author wrote it, where that is what a module sees, and otherwise as it is inferred. */
  signatureText(call, symbol) {
    const made = symbol.valueDeclaration?.initializer;
    const isWrapped =
      made && ts.isCallExpression(made) && made.expression.getText() === "exportSymbol";
    const node = isWrapped ? made.arguments[0] : call.target ? undefined : call.declaration;
    if (!node?.parameters?.every(({ name }) => ts.isIdentifier(name))) {
      return this.shorten(this.checker.signatureToString(call, undefined, TYPE_FORMAT));
    }
    const parameters = node.parameters.map((each) => {
      const type = each.type?.getText() ?? this.typeText(this.checker.getTypeAtLocation(each));
      const optional = each.questionToken || each.initializer ? "?" : "";
      return `${each.dotDotDotToken ? "..." : ""}${each.name.text}${optional}: ${type}`;
    });
    const generics = node.typeParameters?.map((each) => each.getText()).join(", ");
    const result =
      node.type?.getText().replace(/^Blocking<(.*)>$/s, "$1") ??
      this.typeText(call.getReturnType());
    return oneLine(`${generics ? `<${generics}>` : ""}(${parameters.join(", ")}): ${result}`);
  }

  membersOf(type) {
    const isHidden = ({ valueDeclaration: node }) =>
      !node || ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
    return type
      .getProperties()
      .filter((member) => isPublic(member) && !isHidden(member))
      .map((member) => {
        const { name, valueDeclaration: node } = member;
        const isWritten = ts.isPropertySignature(node) || ts.isMethodSignature(node);
        const signature = isWritten
          ? oneLine(node.getText().replace(/;$|\/\*.*?\*\//gs, ""))
          : `${name}: ${this.typeText(this.checker.getTypeOfSymbol(member))}`;
        return { name, signature: this.withPublicNames(signature), doc: docOf(member) };
      });
  }

  describeType(name, symbol) {
    const alias = symbol.declarations.find(ts.isTypeAliasDeclaration);
    const isClass = [...this.classNames.values()].includes(name);
    if (!alias || isClass) {
      const members = this.membersOf(this.checker.getDeclaredTypeOfSymbol(symbol));
      return {
        kind: isClass ? "kernel object" : "type",
        signatures: [`interface ${name}`],
        members,
      };
    }
    const parameters = alias.typeParameters?.map((each) => each.getText()).join(", ");
    const head = `type ${name}${parameters ? `<${parameters}>` : ""}`;
    const body = oneLine(alias.type.getText());
    const readable = body.length <= LONGEST_TYPE && !body.includes("/*");
    return { kind: "type", signatures: [readable ? `${head} = ${body}` : head] };
  }

  describeValue(name, symbol, value) {
    const type = this.checker.getTypeOfSymbol(symbol);
    const calls = type.getCallSignatures();
    if (calls.length > 0) {
      const signatures = calls.map(
        (call) => name + this.withPublicNames(this.signatureText(call, symbol)),
      );
      return { kind: "function", signatures };
    }
    if (type.getProperty("size") && type.getProperty("align")) {
      // These are plain objects here, so the type of the same name says what they hold.
      if (type.symbol?.name === "TableStruct" || [...this.classNames.values()].includes(name)) {
        return this.describeType(name, symbol);
      }
      const declared = type.symbol?.name === "StructType" && this.checker.getTypeArguments(type)[0];
      const fields = declared
        ? declared
            .getProperties()
            .filter(isPublic)
            .map((field) => field.name)
        : [];
      const layout = fields.length > 0 ? ` { ${fields.join(", ")} }` : "";
      return { kind: "C type", signatures: [`${name}${layout}`], size: value.size };
    }
    const text = this.typeText(type);
    const head = text.length <= LONGEST_TYPE ? `${name}: ${text}` : name;
    if (!["number", "bigint", "string", "boolean"].includes(typeof value))
      return { kind: "variable", signatures: [head] };
    const literal = literalOf(value, symbol.valueDeclaration.getText());
    return { kind: "constant", signatures: [`${name} = ${literal}`] };
  }

  describe(exported, values) {
    const { name } = exported;
    const symbol = this.resolve(exported);
    const file = relative(this.root, symbol.declarations[0].getSourceFile().fileName);
    const shape = Object.hasOwn(values, name)
      ? this.describeValue(name, symbol, values[name])
      : this.describeType(name, symbol);
    return { name, ...shape, doc: docOf(symbol), file, position: symbol.declarations[0].pos };
  }
}

/** `libraries` maps each specifier to its entry file and the values that it exports. */
export function readExports(root, libraries) {
  const entries = Object.values(libraries).map(({ entry }) => entry);
  const program = createProgram(root, entries);
  const reader = new Reader(program, root);
  return Object.entries(libraries).flatMap(([library, { entry, values }]) => {
    const module = reader.checker.getSymbolAtLocation(program.getSourceFile(entry));
    const symbols = reader.checker.getExportsOfModule(module);
    for (const symbol of symbols) reader.learnName(symbol);
    return symbols.map((symbol) => ({ library, ...reader.describe(symbol, values) }));
  });
}
