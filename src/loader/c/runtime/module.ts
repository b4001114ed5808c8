// Puts a C module together as it loads, from what `module_init` and its kin declared.
import { type Blocking, running } from "../../../kernel/core/context.ts";
import type { ExportTerms, Module, ModuleDefinition } from "../../../kernel/core/module.ts";
import { here, oops } from "../../../kernel/core/report.ts";
import { call, exportSymbol } from "../../../kernel/core/symbol.ts";
import { pageFault } from "../../../kernel/data/bad-access.ts";
import { INIT_SECTION_GONE } from "../../../kernel/data/findings.ts";
import type { Pointer } from "../../../kernel/data/pointer.ts";
import { defineModule } from "../../../kernel/module/definition.ts";
import {
  declareParameter,
  type Parameter,
  parameterBehind,
} from "../../../kernel/module/module-param.ts";

type Texts = Pick<
  ModuleDefinition,
  "license" | "author" | "description" | "version" | "alias" | "import_ns"
>;

export class ModuleAssembly {
  init: (() => number) | undefined;
  exit: (() => void) | undefined;
  /** The variables that are marked `__initdata`. */
  readonly initData: Pointer[] = [];
  private initGone = false;
  private readonly params: Record<string, object> = {};
  private readonly exports: Record<string, unknown> = {};

  constructor(private readonly module: Module) {}

  parameter(name: string, handle: object, details: Partial<Parameter>): void {
    const declared = { ...(parameterBehind(handle) as Parameter), ...details };
    this.params[name] = declareParameter(handle, declared);
  }

  export(name: string, value: unknown, terms: ExportTerms): void {
    this.exports[name] = value;
    this.module.offered.set(value, terms);
  }

  /** Begins a function that is marked `__init`. */
  enterInitSection(): void {
    if (!this.initGone) return;
    oops(INIT_SECTION_GONE, {
      message: `${running.site?.function}() is marked __init, but ran after the module had loaded`,
      sites: [["called from here", running.task.callers.at(-1)], here("this code is gone")],
      headline: pageFault(this.module.address),
    });
  }

  /** What `ModuleImage.evaluate` gives. */
  finish(texts: Texts): Record<string, unknown> {
    const { module, params, init, exit } = this;
    const hooks = { init: init && exportSymbol(() => this.runInit(init)), exit };
    return {
      ...this.exports,
      default: defineModule({ name: module.name, ...texts, params, ...hooks }),
    };
  }

  private *runInit(init: () => number): Blocking<number> {
    const result = yield* call(init);
    if (result < 0) return result;
    this.initGone = true;
    for (const { $block } of this.initData) {
      $block.region = "init";
      $block.accessible = false;
    }
    return result;
  }
}
