// The symbol table: the kernel's probeable functions, and each module's top-level names.
import { perKernel } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { loadedModules, type Module } from "../core/module.ts";
import { exportSymbol, type Switchable } from "../core/symbol.ts";
import { expose, longAddress } from "../data/addresses.ts";
import type { Block } from "../data/block.ts";
import { describeValue } from "../data/cast.ts";
import { type CString, stringOf, writeBytes } from "../data/cstring.ts";
import { isPointer, type Pointer } from "../data/pointer.ts";
import { builtin } from "../fs/builtin.ts";
import { textFile } from "../fs/text-file.ts";
import { type Address, numericAddress } from "../lib/math/alignment.ts";
import { exportedSymbols } from "../module/symbols.ts";
import { FUNCTION_SIZE, kernelText } from "./entry.ts";

/** Room for a symbol's name. */
export const KSYM_NAME_LEN: number = 512;
/** Room for what `sprint_symbol` writes. */
export const KSYM_SYMBOL_LEN: number = 666;

export interface KernelSymbol {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  /** As `nm` has it: T for a function, D for data. In lower case if it is not exported. */
  readonly type: string;
  readonly routine?: Switchable<unknown[]>;
  readonly data?: Block;
  readonly module?: Module;
}

/** The `name` that every function from `exportSymbol` has. */
const KERNEL_FACE = exportSymbol(function* () {}).name;

/** Whether a module defined this function. One of "kmod" is shared by every kernel in the process. */
function isOwnFunction(value: unknown, name: string): value is Switchable<unknown[]> {
  if (typeof value !== "function" || !("$body" in value)) return false;
  return value.name !== KERNEL_FACE || name === KERNEL_FACE;
}

function* symbolsOf(module: Module): Iterable<KernelSymbol> {
  const imported = new Set(module.imports.values());
  let address = module.address;
  for (const [name, value] of module.statics) {
    if (imported.has(value)) continue;
    const global = exportedSymbols().get(name)?.owner === module;
    if (isOwnFunction(value, name)) {
      const type = global ? "T" : "t";
      yield { name, address, size: FUNCTION_SIZE, type, routine: value, module };
      address += FUNCTION_SIZE;
    } else if (isPointer(value) && value.$block.region === "static") {
      const { $block: data, $offset, $type } = value;
      const type = global ? "D" : "d";
      yield { name, address: data.address + $offset, size: $type.size, type, data, module };
    }
  }
}

const ownSymbols = perKernel((): KernelSymbol[] => {
  const text = kernelText();
  text.define("kallsyms_lookup_name", function* (name) {
    return kallsyms_lookup_name(name as CString);
  });
  const functions = [...text.functions].map(
    ([name, entry]) => ({ name, ...entry, size: FUNCTION_SIZE, type: "T" }) as KernelSymbol,
  );
  const { address, size } = text.table;
  return [...functions, { name: "sys_call_table", address, size, type: "D", data: text.table }];
});

function* allSymbols(): Iterable<KernelSymbol> {
  yield* ownSymbols();
  for (const module of [...loadedModules().values()].reverse()) yield* symbolsOf(module);
}

function findSymbol(matches: (symbol: KernelSymbol) => boolean): KernelSymbol | undefined {
  for (const symbol of allSymbols()) if (matches(symbol)) return symbol;
  return undefined;
}

/** `name` may be `module:name`. */
export function symbolNamed(wanted: CString): KernelSymbol | undefined {
  const [name, owner] = stringOf(wanted).split(":").reverse();
  return findSymbol((each) => each.name === name && (!owner || each.module?.name === owner));
}

/** The symbol that is this function, or that holds this address. */
export function symbolAt(place: unknown): KernelSymbol | undefined {
  if (typeof place === "function") return findSymbol(({ routine }) => routine === place);
  const at = addressOf(place);
  return findSymbol(({ address, size }) => at >= address && at < address + size);
}

function addressOf(place: unknown): number {
  if (isPointer(place) || typeof place === "bigint" || Number.isInteger(place)) {
    return numericAddress(place as Address);
  }
  badArgument(`expected an address or a function, but got ${describeValue(place)}`);
}

/**
 * The address of a function or a variable, or 0. `cast` makes it a pointer, and `function_at` a
 * function.
 */
export function kallsyms_lookup_name(name: CString): number {
  const symbol = symbolNamed(name);
  if (symbol?.data) expose(symbol.data);
  return symbol?.address ?? 0;
}

/** C's cast of an address to a function pointer. Gives null unless a function starts there. */
export function function_at<Signature extends (...args: never[]) => unknown>(
  address: unknown,
): Signature | null {
  const symbol = address ? symbolAt(address) : undefined;
  const exact = symbol && (symbol.routine === address || symbol.address === addressOf(address));
  return exact ? ((symbol.routine as Signature | undefined) ?? null) : null;
}

function printSymbol(buffer: Pointer, place: unknown, withOffset: boolean): number {
  const symbol = symbolAt(place);
  const at = typeof place === "function" ? (symbol?.address ?? 0) : addressOf(place);
  let text = `0x${longAddress(at).toString(16)}`;
  if (symbol) {
    const offset = `+0x${(at - symbol.address).toString(16)}/0x${symbol.size.toString(16)}`;
    const owner = symbol.module ? ` [${symbol.module.name}]` : "";
    text = `${symbol.name}${withOffset ? offset : ""}${owner}`;
  }
  writeBytes(buffer, Buffer.from(`${text}\0`));
  return Buffer.byteLength(text);
}

/** Writes `name+0x0/0x40 [module]` for an address or a function. Gives its length. */
export function sprint_symbol(buffer: Pointer, address: unknown): number {
  return printSymbol(buffer, address, true);
}

/** As `sprint_symbol`, without the offset and the size. */
export function sprint_symbol_no_offset(buffer: Pointer, address: unknown): number {
  return printSymbol(buffer, address, false);
}

/** Makes /proc/kallsyms. */
export function initKallsyms(): void {
  builtin("/proc/kallsyms", () =>
    textFile(() => {
      const lines = [...allSymbols()].map(({ address, type, name, module, data }) => {
        // Whoever reads an address here may pass it to a module as a parameter.
        if (data) expose(data);
        const owner = module ? `\t[${module.name}]` : "";
        return `${longAddress(address).toString(16)} ${type} ${name}${owner}\n`;
      });
      return lines.join("");
    }),
  );
}
