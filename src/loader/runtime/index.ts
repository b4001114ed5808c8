// Every name that compiled code uses. They all begin with `$`, and no name of a module's does.
import { running } from "../../kernel/core/context.ts";
import { noteThrown } from "../../kernel/core/exceptions.ts";
import { LiveValue, runWithoutSwitching } from "../../kernel/core/symbol.ts";
import { Pointer } from "../../kernel/data/pointer.ts";
import { declare } from "../../kernel/data/variable.ts";
import {
  checkpoint,
  enterFunction,
  leaveFunction,
  loopEdge,
} from "../../kernel/sched/checkpoint.ts";
import { cRuntime } from "../c/runtime/index.ts";
import { libraries } from "../kernel-exports.ts";
import * as arithmetic from "./arithmetic.ts";
import * as bits from "./bits.ts";
import { noteBound } from "./bounds.ts";
import * as equality from "./equality.ts";
import * as functions from "./functions.ts";
import * as globals from "./globals.ts";
import { contents, modified, positionContents, text } from "./operands.ts";
import * as places from "./places.ts";
import { enumerable, membersOf, moduleObject, Overwritten, saved } from "./structs.ts";
import * as unwinding from "./unwinding.ts";
import * as watching from "./watching.ts";

const { watchComparisons: _, ...comparisons } = equality;

const members = {
  running,
  checkpoint,
  loopEdge,
  enterFunction,
  leaveFunction,
  runWithoutSwitching,
  noteThrown,
  noteBound,
  declare,
  Pointer,
  LiveValue,
  libraries,
  cRuntime,
  contents,
  positionContents,
  modified,
  text,
  enumerable,
  membersOf,
  moduleObject,
  Overwritten,
  saved,
  ...arithmetic,
  ...bits,
  ...comparisons,
  ...functions,
  ...globals,
  ...places,
  ...unwinding,
  ...watching,
};

export const runtime: Record<string, unknown> = Object.fromEntries(
  Object.entries(members).map(([name, member]) => [`$${name}`, member]),
);
