// The basic types, and C's rules for comparing and combining types.
import type { FunctionType, IntegerType, PointerType, Type } from "../types.ts";

function integer(name: string, size: IntegerType["size"], signed: boolean): IntegerType {
  return { kind: "integer", name, size, signed };
}

export const VOID: Type = { kind: "void" };
export const BOOL = integer("_Bool", 1, false);
export const CHAR = integer("char", 1, false);
export const SIGNED_CHAR = integer("signed char", 1, true);
export const UNSIGNED_CHAR = integer("unsigned char", 1, false);
export const SHORT = integer("short int", 2, true);
export const UNSIGNED_SHORT = integer("short unsigned int", 2, false);
export const INT = integer("int", 4, true);
export const UNSIGNED = integer("unsigned int", 4, false);
export const LONG = integer("long int", 8, true);
export const UNSIGNED_LONG = integer("long unsigned int", 8, false);
export const LONG_LONG = integer("long long int", 8, true);
export const UNSIGNED_LONG_LONG = integer("long long unsigned int", 8, false);
export const VOID_POINTER = pointerTo(VOID);

// These serve constant expressions only, and never reach the code generator.
export const FLOAT = integer("float", 4, true);
export const DOUBLE = integer("double", 8, true);
/** Stands for a type that could not be made out. */
export const INVALID = integer("<invalid>", 4, true);

/** gcc computes with a bit-field that is wider than an int in just as many bits as it has. */
export interface WideBitField extends IntegerType {
  readonly precision: number;
}

export function precisionOf(type: IntegerType): number {
  return (type as WideBitField).precision ?? type.size * 8;
}

export function integerOfSize(size: number, signed: boolean): IntegerType {
  if (size === 1) return signed ? SIGNED_CHAR : UNSIGNED_CHAR;
  if (size === 2) return signed ? SHORT : UNSIGNED_SHORT;
  if (size === 4) return signed ? INT : UNSIGNED;
  return signed ? LONG : UNSIGNED_LONG;
}

export function pointerTo(target: Type): PointerType {
  return { kind: "pointer", target };
}

export function isFloating(type: Type): boolean {
  return type.kind === "integer" && (type.name === "double" || type.name === "float");
}

export function isInteger(type: Type): type is IntegerType {
  return type.kind === "integer" && !isFloating(type);
}

export function isScalar(type: Type): type is IntegerType | PointerType {
  return type.kind === "integer" || type.kind === "pointer";
}

/** What is left under all of its pointers, arrays and functions. */
export function baseOf(type: Type): Type {
  if (type.kind === "pointer") return baseOf(type.target);
  if (type.kind === "array") return baseOf(type.element);
  return type.kind === "function" ? baseOf(type.result) : type;
}

export function isInvalid(type: Type): boolean {
  const base = baseOf(type);
  if (base.kind === "integer" && base.name === INVALID.name) return true;
  return type.kind === "function" && type.parameters.some(isInvalid);
}

export type Qualifiers = Pick<Type, "const" | "volatile">;

/** An array's are those of its elements. */
export function qualifiersOf(type: Type): Qualifiers {
  return type.kind === "array" ? qualifiersOf(type.element) : type;
}

export function qualified(type: Type, added: Qualifiers): Type {
  if (!(added.const || added.volatile) || type.kind === "function") return type;
  if (type.kind === "array") return { ...type, element: qualified(type.element, added) };
  return { ...type, const: type.const || added.const, volatile: type.volatile || added.volatile };
}

export function unqualified<T extends Type>(type: T): T {
  return type.const || type.volatile ? { ...type, const: false, volatile: false } : type;
}

export function promoted(type: IntegerType): IntegerType {
  if (type.size < 4) return INT;
  return type.enumeration ? integerOfSize(type.size, type.signed) : unqualified(type);
}

function isLongLong(type: IntegerType): boolean {
  return type.name.startsWith("long long");
}

/** The usual arithmetic conversions, of two types that have been promoted. */
export function commonType(a: IntegerType, b: IntegerType): IntegerType {
  if (a === b) return a;
  if (isFloating(a) || isFloating(b)) return DOUBLE;
  if (precisionOf(a) !== precisionOf(b)) return precisionOf(a) > precisionOf(b) ? a : b;
  if (isLongLong(a) === isLongLong(b)) return a.signed ? b : a;
  return a.signed && b.signed ? LONG_LONG : UNSIGNED_LONG_LONG;
}

export function differOnlyInSign(a: Type, b: Type): boolean {
  if (!isInteger(a) || !isInteger(b) || a.name === "_Bool" || b.name === "_Bool") return false;
  return a.size === b.size && isLongLong(a) === isLongLong(b);
}

export function compatible(a: Type, b: Type): boolean {
  if (a === b) return true;
  return !a.const === !b.const && !a.volatile === !b.volatile && alike(a, b, compatible);
}

/** Compatible but for the qualifiers of the types themselves. */
export function similar(a: Type, b: Type): boolean {
  return a === b || alike(a, b, similar);
}

function alike(a: Type, b: Type, elementsAgree: typeof compatible): boolean {
  switch (a.kind) {
    case "void":
      return b.kind === "void";
    case "integer":
      if (b.kind !== "integer") return false;
      if (a.enumeration && b.enumeration) return a.enumeration === b.enumeration;
      return underlyingName(a) === underlyingName(b);
    case "pointer":
      return b.kind === "pointer" && compatible(a.target, b.target);
    case "array":
      if (b.kind !== "array" || !elementsAgree(a.element, b.element)) return false;
      return a.length === undefined || b.length === undefined || a.length === b.length;
    case "record":
      return b.kind === "record" && a.record === b.record;
    case "function":
      return b.kind === "function" && similar(a.result, b.result) && parametersAgree(a, b);
  }
}

function underlyingName(type: IntegerType): string {
  return type.enumeration ? integerOfSize(type.size, type.signed).name : type.name;
}

/** Pairs that are known to agree. Each typedef can double the work of finding that out. */
const agreeing = new WeakMap<readonly Type[], readonly Type[]>();

function parametersAgree(a: FunctionType, b: FunctionType): boolean {
  if (!a.prototyped || !b.prototyped) return true;
  if (a.variadic !== b.variadic || a.parameters.length !== b.parameters.length) return false;
  if (a.parameters === b.parameters || agreeing.get(a.parameters) === b.parameters) return true;
  const agree = a.parameters.every((each, index) => similar(each, b.parameters[index] as Type));
  if (agree) agreeing.set(a.parameters, b.parameters);
  return agree;
}

const depths = new WeakMap<object, number>();

function deepest(key: object, types: () => readonly Type[]): number {
  const depth = depths.get(key) ?? types().reduce((most, type) => Math.max(most, depthOf(type)), 0);
  depths.set(key, depth);
  return depth;
}

/** How many types it is built of, one inside another. A record that is pointed to adds none. */
export function depthOf(type: Type): number {
  switch (type.kind) {
    case "pointer":
      return type.target.kind === "record" ? 1 : 1 + depthOf(type.target);
    case "array":
      return 1 + depthOf(type.element);
    case "function":
      return (
        1 +
        Math.max(
          depthOf(type.result),
          deepest(type.parameters, () => type.parameters),
        )
      );
    case "record": {
      const { members } = type.record;
      return members ? 1 + deepest(members, () => members.map((member) => member.type)) : 1;
    }
    default:
      return 0;
  }
}

/** What two compatible types say together. */
export function composite<T extends Type>(a: T, b: T): T {
  if (a.kind === "array" && b.kind === "array") {
    return { ...a, element: composite(a.element, b.element), length: a.length ?? b.length };
  }
  if (a.kind === "pointer" && b.kind === "pointer") {
    return { ...a, target: composite(a.target, b.target) };
  }
  return a.kind === "function" && !a.prototyped ? b : a;
}

export function prototype(result: Type, ...parameters: Type[]): FunctionType {
  return { kind: "function", result, parameters, variadic: false, prototyped: true };
}
