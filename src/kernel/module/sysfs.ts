// /sys/module: a directory for each module, filled in when it is first looked into.

import { type Blocking, perKernel } from "../core/context.ts";
import { beforeModuleGoes, moduleComing } from "../core/lifecycle.ts";
import type { Module } from "../core/module.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { charp } from "../data/reference.ts";
import { char } from "../data/scalar.ts";
import { array } from "../data/struct.ts";
import { builtin, builtinNode } from "../fs/builtin.ts";
import { directory, type Inode, symlink } from "../fs/inode.ts";
import { removeNode } from "../fs/removal.ts";
import { attributeFile } from "../fs/sysfs/attribute-file.ts";
import { permanentKobject } from "../fs/sysfs/permanent.ts";
import { kobject } from "../fs/sysfs/types.ts";
import { ueventFile } from "../fs/sysfs/uevent.ts";
import { valueFile } from "../fs/sysfs/value-file.ts";
import { accessParameter, parametersOf } from "./parameters.ts";
import { module_refcount } from "./references.ts";

declare module "../core/module.ts" {
  interface Module {
    /** `mkobj.kobj` is its directory in /sys/module, from the start of its init. */
    mkobj: { readonly kobj: kobject };
  }
}

const sysModule = perKernel(() => builtinNode("/sys/module"));

/** A loaded module's directory. */
export function moduleDirectory(module: Module): Inode | undefined {
  return sysModule().children.get(module.name);
}

function addParameters(module: Module, home: Inode): void {
  const visible = parametersOf(module).filter(({ mode }) => mode !== 0);
  if (visible.length === 0) return;
  const parameters = home.add("parameters", directory());
  for (const parameter of visible) {
    const file = attributeFile({
      mode: parameter.mode,
      show: (page) => accessParameter(module, parameter, "get", page),
      *store(page, count) {
        return (yield* accessParameter(module, parameter, "set", page)) || count;
      },
    });
    parameters.add(parameter.name, file);
  }
}

function populate(module: Module, home: Inode): void {
  const values: Record<string, () => string | number> = {
    coresize: () => module.size,
    initsize: () => 0,
    initstate: () => module.state,
    refcnt: () => module_refcount(module),
    taint: () => module.taints,
  };
  const { version } = module;
  if (version !== null) values.version = () => version;
  for (const [name, value] of Object.entries(values)) home.add(name, valueFile(value));
  home.add("holders", directory());
  home.add(
    "uevent",
    ueventFile(() => permanentKobject(home)),
  );
  addParameters(module, home);
}

function holdersOf(module: Module): Inode | undefined {
  return moduleDirectory(module)?.children.get("holders");
}

class ModuleKobject {
  constructor(private readonly home: Inode) {}

  get kobj(): kobject {
    return permanentKobject(this.home);
  }
}

function addDirectory(module: Module): void {
  const home = directory();
  home.populate = () => populate(module, home);
  sysModule().add(module.name, home);
  module.mkobj = new ModuleKobject(home);
  for (const dependency of module.dependencies) {
    holdersOf(dependency)?.add(module.name, symlink(home));
  }
}

function* removeDirectory(module: Module): Blocking<void> {
  for (const dependency of module.dependencies) {
    holdersOf(dependency)?.children.get(module.name)?.unlink();
  }
  const home = moduleDirectory(module);
  if (home) yield* removeNode(home);
}

/** Keeps /sys/module in step with the loaded modules. */
export function initSysModule(): void {
  // Parts of the kernel itself have directories here too, so no module can take their names.
  for (const name of ["kernel", "module", "printk", "workqueue"]) builtin(`/sys/module/${name}`);
  moduleComing.subscribe(addDirectory);
  beforeModuleGoes.subscribe(removeDirectory);
}

const module_kobject = kernelStruct<Module["mkobj"]>(
  "struct module_kobject",
  96,
  {
    kobj: kobject,
  },
  { values: "objects" },
);

// It embeds a kobject, so it cannot be declared on the floor of `Module` itself.
kernelStruct<Module>(
  "struct module",
  1280,
  {
    name: array(char, 56),
    mkobj: module_kobject,
    version: charp,
  },
  { values: "objects" },
);
