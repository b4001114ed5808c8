// Every name that code compiled from C uses, beyond those that it shares with TypeScript's.
import * as boundary from "./boundary.ts";
import * as integers from "./integers.ts";
import * as kernelTypes from "./kernel-types.ts";
import * as memory from "./memory.ts";
import { ModuleAssembly } from "./module.ts";
import * as pointers from "./pointers.ts";
import * as storage from "./storage.ts";

export const cRuntime = {
  ...boundary,
  ...integers,
  ...kernelTypes,
  ...memory,
  ...pointers,
  ...storage,
  ModuleAssembly,
};
