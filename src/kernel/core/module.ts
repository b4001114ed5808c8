import { perKernel } from "./context.ts";
import type { ModuleImage } from "./image.ts";
import { type Linked, LinkedSet } from "./linked-set.ts";
import type { LabelledSite } from "./report.ts";
import type { Site } from "./site.ts";

/** Describes a module. Only `name` and `license` are required. */
export interface ModuleDefinition {
  /** As lsmod shows it. */
  name: string;
  /** "GPL", "Dual MIT/GPL", "Proprietary"... Any but a free one taints the kernel. */
  license: string;
  author?: string | string[];
  description?: string;
  version?: string;
  alias?: string | string[];
  /** The namespaces whose symbols it may use: `MODULE_IMPORT_NS`. */
  import_ns?: string | string[];
  /** The prefix of each `pr_info` and its kin. */
  pr_fmt?: string;
  /** Its parameters, under the names that insmod and /sys/module know them by. */
  params?: Record<string, object>;
  /** Runs at insmod. It returns 0, or a negative errno to leave nothing loaded. */
  // biome-ignore lint/suspicious/noConfusingVoidType: an init that cannot fail may return nothing
  init?(): number | void;
  /** Runs at rmmod. A module with an init and no exit cannot be unloaded. */
  exit?(): void;
}

/** Something that a module has handed to the kernel: see objects/registration.ts. */
export interface Registered extends Linked<Registered> {
  readonly site: Site | undefined;
  /** Reports that it has outlived its module, and takes it back. */
  moduleGone(exit: LabelledSite): void;
  revoke(): void;
}

/** Who may use an exported symbol. */
export interface ExportTerms {
  readonly gplOnly: boolean;
  /** If it has one, only a module that imports it. */
  readonly namespace?: string;
}

/** "unformed" lasts while the top level runs, "coming" during init and "going" during exit. */
export type ModuleState = "unformed" | "coming" | "live" | "going" | "gone";

/** One load of a module: Linux's `struct module`. */
export class Module {
  /** With dashes as underscores. */
  readonly name: string;
  state: ModuleState = "unformed";
  /** Set once the top level has run. */
  definition: ModuleDefinition | undefined;
  /** References that keep it loaded: open files, modules that use it, `try_module_get`. */
  refcount = 0;
  /** Those of them that module code took, and so may drop. */
  ownReferences = 0;
  /** The modules whose symbols it uses, and those that use its own, oldest first. */
  readonly dependencies = new Set<Module>();
  readonly holders = new Set<Module>();
  /** What its undefined symbols were resolved to. */
  readonly imports = new Map<string, unknown>();
  /** Its top-level constants and functions, by name. */
  readonly statics = new Map<string, unknown>();
  /** The exports of its entry file. */
  exports: Record<string, unknown> = {};
  /** The values that it passed to EXPORT_SYMBOL. */
  readonly offered = new Map<unknown, ExportTerms>();
  /** How many live heap blocks are its to free. Kept by mm/heap.ts. */
  allocations = 0;
  /** What the kernel holds of it. */
  readonly registrations = new LinkedSet<Registered>();
  /** The numbers that it has built with `_IO` and its kin, for `check` to try. */
  readonly ioctlNumbers = new Set<number>();
  /** The type that each of those was built from, if it was given one. */
  readonly ioctlArguments = new Map<number, unknown>();
  /** Its taint flags, as letters. */
  taints = "";
  /** Whether `pr_debug` prints. */
  dynamicDebug = false;
  address = 0;

  constructor(readonly image: ModuleImage) {
    this.name = normalizeModuleName(image.name);
  }

  get version(): string | null {
    return this.definition?.version ?? null;
  }

  /** A module with an init but no exit cannot be unloaded. */
  get permanent(): boolean {
    return this.definition?.init !== undefined && this.definition.exit === undefined;
  }

  /** In whole pages, as lsmod shows it. */
  get size(): number {
    return 12288 + Math.floor(this.image.size / 4096) * 4096;
  }
}

export function normalizeModuleName(name: string): string {
  return name.replaceAll("-", "_");
}

/** The modules of this kernel by name, oldest first. */
export const loadedModules = perKernel(() => new Map<string, Module>());
