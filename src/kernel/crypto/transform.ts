// A transform ("tfm") is an algorithm with a key. It is kernel memory, so a leaked or stale one is
// found as any other allocation is.
import { ENOENT, ENOMEM } from "../core/errno.ts";
import { cast, requireStruct } from "../data/cast.ts";
import { ERR_PTR, type ErrPtr, IS_ERR_OR_NULL } from "../data/error-pointer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Ptr } from "../data/pointer.ts";
import { hidden } from "../data/reference.ts";
import { GFP_KERNEL } from "../mm/gfp.ts";
import { kfree, kzalloc } from "../mm/slab.ts";
import { requireState, type Stateful } from "../objects/state.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import type { Algorithm } from "./algorithms.ts";

export interface Transform<Kind extends Algorithm> {
  readonly algorithm: Kind;
  key: Buffer | undefined;
}

export function transformStruct<Kind extends Algorithm>(name: string) {
  return kernelStruct(`struct ${name}`, 40, { $state: hidden<Transform<Kind>>() });
}

type TransformStruct<Kind extends Algorithm> = ReturnType<typeof transformStruct<Kind>>;

export function allocateTransform<Kind extends Algorithm>(
  type: TransformStruct<Kind>,
  algorithm: Kind | undefined,
): Ptr<TransformStruct<Kind>> | ErrPtr {
  might_sleep();
  if (!algorithm) return ERR_PTR(-ENOENT);
  const tfm = cast(type, kzalloc(type.size, GFP_KERNEL));
  if (!tfm) return ERR_PTR(-ENOMEM);
  tfm.$block.name = `transform for ${algorithm.name}`;
  tfm.$state = { algorithm, key: undefined };
  return tfm;
}

export function transformOf<Kind extends Algorithm>(
  type: TransformStruct<Kind>,
  tfm: unknown,
): Transform<Kind> {
  const pointer = requireStruct(type, tfm) as Stateful<Transform<Kind>>;
  return requireState(pointer, `this ${type.name} did not come from a crypto_alloc_ function`);
}

export function freeTransform<Kind extends Algorithm>(type: TransformStruct<Kind>, tfm: unknown) {
  if (!IS_ERR_OR_NULL(tfm)) kfree(requireStruct(type, tfm));
}
