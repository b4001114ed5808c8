// C's DECLARE_ macros make a variable or a struct's field, depending on where they stand.
import type { CType, Ptr } from "../data/pointer.ts";
import { declarations } from "../data/struct.ts";
import { variable } from "../data/variable.ts";

/** A variable, which `struct()` also takes as the type of a field. */
export type Declaration<Type extends CType> = Ptr<Type> & Type;

export function declaration<Type extends CType>(type: Type): Declaration<Type> {
  const pointer = variable(type) as Declaration<Type>;
  declarations.add(pointer as never);
  return pointer;
}
