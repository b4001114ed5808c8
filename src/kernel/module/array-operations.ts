// The operations of a parameter whose values are an array in kernel memory, as C's are.
// Linux: param_array_ops in kernel/params.c.
import type { Blocking } from "../core/context.ts";
import { EINVAL } from "../core/errno.ts";
import { LOGLEVEL_ERR, logLine } from "../core/log.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { cast, requireStruct } from "../data/cast.ts";
import { type CString, readable, stringOf } from "../data/cstring.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Pointer, Ptr } from "../data/pointer.ts";
import { ptr } from "../data/reference.ts";
import { u8, uint } from "../data/scalar.ts";
import { tableOf } from "../data/table.ts";
import { type kernel_param, kernel_param_ops, showLine } from "./parameter-types.ts";

/** Where an array parameter's values are, how many fit, and where their count goes. */
export const kparam_array = kernelStruct("struct kparam_array", 32, {
  max: uint,
  elemsize: uint,
  num: ptr(uint),
  ops: ptr(),
  elem: ptr(),
});
export type kparam_array = Ptr<typeof kparam_array>;

function arrayOf(parameter: kernel_param) {
  const { max, elemsize, num, ops, elem } = requireStruct(kparam_array, parameter.arg);
  const first = cast(u8, elem as Pointer);
  // Writes through sysfs and the module's reads are all marked accesses.
  first.$block.accessHistory = null;
  if (num) num.$block.accessHistory = null;
  const { name, perm } = parameter;
  return {
    max,
    num,
    operations: tableOf(kernel_param_ops, ops as kernel_param_ops) as Required<kernel_param_ops>,
    element: (index: number): kernel_param => ({ name, perm, arg: first.add(index * elemsize) }),
  };
}

function* setValues(text: CString | null, parameter: kernel_param): Blocking<number> {
  if (text === null) return -EINVAL;
  const { max, num, operations, element } = arrayOf(parameter);
  if (num) num.value = 0;
  for (const [index, item] of stringOf(text).split(",").entries()) {
    if (index === max) {
      logLine(LOGLEVEL_ERR, `${parameter.name}: can only take ${max} arguments`);
      return -EINVAL;
    }
    const error = yield* call(operations.set, readable(item), element(index));
    if (error) return error;
    if (num) num.value = index + 1;
  }
  return 0;
}

function* showValues(page: Pointer, parameter: kernel_param): Blocking<number> {
  const { max, num, operations, element } = arrayOf(parameter);
  const items: string[] = [];
  while (items.length < (num ? num.value : max)) {
    const length = yield* call(operations.get, page, element(items.length));
    if (length < 0) return length;
    items.push(stringOf(page).replace(/\n$/, ""));
  }
  return items.length === 0 ? 0 : showLine(page, items.join(","));
}

/** For `module_param_cb`, with a `kparam_array` as its `arg`: values separated by commas. */
export const param_array_ops: kernel_param_ops = {
  set: exportSymbol(setValues),
  get: exportSymbol(showValues),
};
