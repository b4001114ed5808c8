// A C file once it is parsed and checked. Every name is resolved, every conversion is written out
// and every integer constant expression is folded, so the code generator needs none of C's rules.
import type { Token } from "./token.ts";
import type { BitField, FunctionType, Member, Type } from "./types.ts";

interface Declared {
  /** "" for a compound literal. */
  readonly name: string;
  /** Its definition if it has one, and otherwise its first declaration. */
  token: Token;
  /** Whether kmod's headers declare it, and the module does not define it. */
  library: boolean;
  /** Whether other files of the module can name it. */
  external: boolean;
  /** Whether evaluated code names it: `sizeof` and `typeof` do not count. */
  used: boolean;
  weak?: boolean;
  /** From the `section` attribute: ".init.text". */
  section?: string;
}

export interface Variable extends Declared {
  readonly kind: "variable";
  type: Type;
  readonly storage: "static" | "automatic";
  /** False for what is only `extern`. */
  defined: boolean;
  align: number;
  /** Set if the elements of a flexible array member make it larger than its type. */
  size?: number;
  /** Whether `&` is applied to it. Arrays and records are in memory regardless. */
  addressTaken: boolean;
  initializer?: Initializer;
  /** The call that its `cleanup` attribute asks for. */
  cleanup?: Expression;
}

export interface CFunction extends Declared {
  readonly kind: "function";
  type: FunctionType;
  parameters: readonly Variable[];
  body?: Block;
}

/** In order. What none of them sets is zero, and a later one overrides an earlier. */
export type Initializer = readonly {
  readonly offset: number;
  readonly bits?: BitField;
  /** Of the part that it sets. For an array, `value` is a string, and may be shorter or longer. */
  readonly type: Type;
  readonly value: Expression;
}[];

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** An lvalue that is used as a value is read. `token` is the operator, or a call's name. */
export type Expression = { readonly type: Type; readonly token: Token } & (
  | { readonly kind: "constant"; readonly value: bigint } // of an integer type, and in its range
  | { readonly kind: "string"; readonly bytes: Uint8Array } // an array, with its NUL
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "function"; readonly function: CFunction }
  | { readonly kind: "compound"; readonly variable: Variable }
  | { readonly kind: "dereference"; readonly pointer: Expression } // `a[i]` is `*(a + i)`
  | { readonly kind: "member"; readonly record: Expression; readonly member: Member } // `(*p).m`
  | { readonly kind: "address"; readonly operand: Expression } // also an array's or function's decay
  | { readonly kind: "convert"; readonly operand: Expression } // among scalars, or to void
  | { readonly kind: "unary"; readonly operator: "-" | "~" | "!"; readonly operand: Expression }
  // Both sides have the result's type, except that a shift's count has its own.
  | ({ readonly kind: "arithmetic"; readonly operator: ArithmeticOperator } & Operands)
  // Both sides are pointers, or integers of one type.
  | ({ readonly kind: "compare"; readonly operator: ComparisonOperator } & Operands)
  | ({ readonly kind: "logical"; readonly operator: "&&" | "||" } & Operands)
  // A pointer, plus or minus so many elements. The count keeps its own integer type.
  | ({ readonly kind: "offset"; readonly operator: "+" | "-" } & Operands)
  | ({ readonly kind: "difference" } & Operands)
  | ({ readonly kind: "comma" } & Operands)
  | {
      readonly kind: "conditional";
      readonly test: Expression;
      /** In `a ?: b`, this is made of "previous", which stands for the value of the test. */
      readonly whenTrue: Expression;
      readonly whenFalse: Expression;
    }
  | { readonly kind: "assign"; readonly target: Expression; readonly value: Expression }
  // `+=`, `++` and their kin. In `value`, "previous" stands for what the target held.
  | {
      readonly kind: "update";
      readonly target: Expression;
      readonly value: Expression;
      readonly postfix: boolean;
    }
  | { readonly kind: "previous"; readonly of: "target" | "test" }
  // `callee` is a "function", or else a pointer to one.
  | { readonly kind: "call"; readonly callee: Expression; readonly args: readonly Expression[] }
  // `({ ... })`. Unless its type is void, `result` comes after the body, and in its scope.
  | { readonly kind: "statements"; readonly body: Block; readonly result?: Expression }
  | Builtin
);

interface Operands {
  readonly left: Expression;
  readonly right: Expression;
}

/** A `__builtin_` that is left for run time, or a `__kmod_`, by its whole name. */
interface Builtin {
  readonly kind: "builtin";
  readonly name: string;
  readonly args: readonly Expression[];
  /** The argument that is a type, if there is one. */
  readonly typeArgument?: Type;
}

export interface Block {
  readonly kind: "block";
  readonly token: Token;
  readonly end: Token;
  readonly body: readonly Statement[];
}

/** Where a `goto`, a `case` or a `default` leads. It stands in a block as a statement of its own. */
export interface Label {
  readonly kind: "label";
  token: Token;
  /** The variables with a `cleanup` that are in scope there. */
  cleanups: readonly Variable[];
}

export interface Case {
  /** Converted to the type of the switch's value. They are the same, except in a range. */
  readonly low: bigint;
  readonly high: bigint;
  readonly label: Label;
}

/** `token` is a statement's first, and `end` its last. A test is any scalar. */
export type Statement =
  | Block
  | Label
  | ({ readonly token: Token; readonly end: Token } & (
      | { readonly kind: "declare"; readonly variable: Variable } // only for an automatic one
      | { readonly kind: "expression"; readonly expression: Expression }
      | {
          readonly kind: "if";
          readonly test: Expression;
          readonly whenTrue: Block;
          readonly whenFalse?: Block;
        }
      // The first clause of a `for` stands before it, in a block around both.
      | {
          readonly kind: "loop";
          readonly test?: Expression;
          readonly step?: Expression;
          readonly body: Block;
          readonly testsFirst: boolean;
        }
      | {
          readonly kind: "switch";
          readonly value: Expression;
          readonly body: Block;
          readonly cases: readonly Case[];
          readonly otherwise?: Label;
        }
      | { readonly kind: "goto"; readonly label: Label }
      | { readonly kind: "break" | "continue" }
      | { readonly kind: "return"; readonly value?: Expression }
    ));

/** `__kmod_declare("key", ...)` at file scope: what `module_init` and its kin expand to. */
export interface ModuleDeclaration {
  readonly key: string;
  readonly args: readonly Expression[];
  readonly token: Token;
}

/** A macro or an enumerator of the user's that is an integer constant. */
export interface NamedConstant {
  readonly name: string;
  readonly value: bigint;
  /** Set if `_IO` or its kin made it. `argument` is the type that `_IOR` or `_IOW` was given. */
  readonly ioctl?: { readonly argument?: Type };
}

export interface TranslationUnit {
  /** All with static storage, a function's own and compound literals too, in order of completion. */
  readonly variables: readonly Variable[];
  readonly functions: readonly CFunction[];
  readonly declarations: readonly ModuleDeclaration[];
  readonly constants: readonly NamedConstant[];
  readonly literals: readonly Literal[];
}

/** A number or a character, as the user wrote it. */
export interface Literal {
  readonly token: Token;
  readonly value: bigint;
}
