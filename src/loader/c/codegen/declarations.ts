// What `module_init`, `MODULE_LICENSE`, `module_param` and their kin tell the kernel.
import type { Expression, Literal, ModuleDeclaration, NamedConstant } from "../tree.ts";
import { kernelType } from "./boundary.ts";
import { rawCall } from "./builtins.ts";
import { kernelArgument } from "./calls.ts";
import type { Emitter } from "./emitter.ts";
import { textOf } from "./expressions.ts";
import { literalOf } from "./integers.ts";
import { type Output, quote } from "./output.ts";

function textIn(node: Expression | undefined): string {
  if (node?.kind === "convert" || node?.kind === "address") return textIn(node.operand);
  return node?.kind === "string"
    ? (textOf(node) ?? Buffer.from(node.bytes.subarray(0, -1)).toString("latin1"))
    : "";
}

export class Declarations {
  constructor(private readonly all: readonly ModuleDeclaration[]) {}

  find(key: string): ModuleDeclaration | undefined {
    return this.all.find((declaration) => declaration.key === key);
  }

  /** The members of the module's definition that are text, as code. */
  texts(): string {
    const [license, description, version] = ["license", "description", "version"].map(
      (key) => this.textsOf(key)[0],
    );
    const [author, alias] = [this.textsOf("author"), this.textsOf("alias")];
    const import_ns = this.textsOf("import_ns");
    return JSON.stringify({ license, description, version, author, alias, import_ns });
  }

  /** Writes the code that hands the rest to `$assembly`. */
  write(out: Emitter): void {
    for (const name of ["init", "exit"]) this.writeHook(out, name);
    for (const declaration of this.all) out.briefly(() => this.writeOne(out, declaration));
  }

  /** The first argument of each declaration of one kind. */
  textsOf(key: string): string[] {
    return this.all.filter((each) => each.key === key).map(({ args }) => textIn(args[0]));
  }

  /** A module may also just name its functions `init_module` and `cleanup_module`. */
  private writeHook(out: Emitter, key: string): void {
    const [first, second] = this.all.filter((declaration) => declaration.key === key);
    if (first && second) {
      out.output.diagnostics.error(
        second.token,
        `a module has one module_${key}(), but this is a second`,
        {
          notes: [{ message: "the first is here", at: first.token }],
        },
      );
    }
    const named = out.linker.global(key === "init" ? "init_module" : "cleanup_module");
    const code = first?.args[0]
      ? kernelArgument(out, first.args[0])
      : named && out.linker.meaningOf(named).code;
    if (code) out.add(`$assembly.${key}=${code}`);
  }

  private writeOne(out: Emitter, { key, args, token }: ModuleDeclaration): void {
    const [first, second, third] = args as readonly [Expression, Expression, Expression];
    if (key === "run") {
      out.value(first);
    } else if (key === "export") {
      const symbol = kernelArgument(out, second);
      const terms = `{gplOnly:!!${out.value(third)},namespace:${quote(textIn(args[3]))}}`;
      out.add(`$assembly.export(${quote(textIn(first))},${symbol},${terms})`);
    } else if (key === "parameter") {
      const name = textIn(first);
      const handle = second.kind === "builtin" ? rawCall(out, second) : kernelArgument(out, second);
      const [description, type] = ["parameter_description", "parameter_type"].map((about) => {
        const found = this.all.find((each) => each.key === about && textIn(each.args[0]) === name);
        return found && textIn(found.args[1]);
      });
      out.checkpoint(token);
      out.add(
        `$assembly.parameter(${quote(name)},${handle},${JSON.stringify({ description, type })})`,
      );
    }
  }
}

/** A visible character is also a word that the module may be waiting for. */
export function listLiteral(output: Output, { token, value }: Literal): void {
  if (Number.isSafeInteger(Number(value))) output.numbers.add(Number(value));
  if (/^'[!-~]'$/.test(token.text)) output.strings.add(token.text.charAt(1));
}

/** Lists the user's constants, so that `kmod ioctl` knows their names and `check` can try them. */
export function listConstants(out: Emitter, constants: readonly NamedConstant[]): void {
  for (const { name, value, ioctl } of constants) {
    const number = literalOf(ioctl ? BigInt.asUintN(32, value) : value);
    out.add(`$module.statics.set(${quote(name)},${number})`);
    if (ioctl) out.add(`$module.ioctlNumbers.add(${number})`);
    if (ioctl?.argument) {
      out.add(`$module.ioctlArguments.set(${number},${kernelType(out.output, ioctl.argument)})`);
    }
    if (ioctl?.argument?.kind === "record") {
      const { name: tag = `the argument of ${name}` } = ioctl.argument.record;
      out.add(
        `$module.statics.set(${quote(`struct ${tag}`)},${kernelType(out.output, ioctl.argument)})`,
      );
    }
  }
}
