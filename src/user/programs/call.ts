// How a call of a real program is declared: the shape of its data, and what the kernel does for it.
import * as z from "zod/mini";
import type { Blocking } from "../../kernel/core/context.ts";
import { canonical, type Integer } from "../../kernel/data/integer.ts";
import type { Guest } from "./guest.ts";
import type { GuestThread } from "./thread.ts";

/** A result, or one with more that the program's supervisor needs. */
export type Outcome = Integer | { readonly result: Integer; readonly details: unknown };

export interface CallKind<Shape extends z.core.$ZodLooseShape = z.core.$ZodLooseShape> {
  readonly fields: Shape;
  run(call: z.infer<z.ZodMiniObject<Shape>>, guest: Guest, thread: GuestThread): Blocking<Outcome>;
}

export function defineCall<Shape extends z.core.$ZodLooseShape>(
  fields: Shape,
  run: CallKind<Shape>["run"],
): CallKind<Shape> {
  return { fields, run };
}

export const whole = z.int();
/** An integer of up to 64 bits, in decimal. */
export const decimal = z.string().check(z.regex(/^-?\d{1,20}$/));
export const base64 = z.string();

export function integerOf(text: string): number {
  return canonical(BigInt(text));
}
