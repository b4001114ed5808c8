import { existsSync, lstatSync, mkdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { Option } from "commander";
import { causeOf, Misuse, Refusal } from "../../host/refusal.ts";
import type { Terminal } from "../../host/terminal.ts";
import { bootKernel } from "../../kernel/boot.ts";
import { lookup } from "../../kernel/fs/namei.ts";
import { moduleNameOf } from "../../loader/c/settings.ts";
import { installed } from "../../loader/installation.ts";
import { replaceFile } from "../../report/replace-file.ts";
import { escapeControls } from "../../report/text.ts";
import { quote } from "../../user/command-line.ts";
import type { CliCommand } from "../command.ts";
import { realMachinePath } from "../kernel-paths.ts";

/** Each template, with the places where a module that is made from it puts its name. */
const TEMPLATES: Record<string, string[]> = {
  hello: [],
  misc: ["/dev", "/sys/class/misc"],
  chardev: ["/dev", "/sys/class"],
  proc: ["/proc"],
  debugfs: ["/sys/kernel/debug"],
  irq: ["/dev", "/sys/class/misc"],
  platform: ["/sys/bus/platform/drivers"],
};
/** What the templates' files call the module. */
const PLACEHOLDER = "skeleton";
const LONGEST_NAME = 40;

function checkName(name: string, template: string): void {
  if (!/^[A-Za-z][\w-]*$/.test(name) || name.length > LONGEST_NAME) {
    const rule = `begin with a letter, and have up to ${LONGEST_NAME} letters, digits, _ and -`;
    throw new Misuse(`a module's name must ${rule}, which "${name}" does not`);
  }
  const paths = ["/sys/module", ...(TEMPLATES[template] ?? [])].map(
    (folder) => `${folder}/${name}`,
  );
  const taken = bootKernel().enter(() => paths.find((path) => typeof lookup(path) !== "number"));
  if (taken) throw new Misuse(`the kernel has ${taken} already: choose another name`);
}

/** How a file in `folder` names one of this installation's. */
function wayTo(file: string, folder: string): string {
  const path = installed(file);
  const way = relative(folder, path);
  // A project's own copy of kmod moves with the project.
  return /^(\.\.\/)*node_modules\//.test(way) ? way.replace(/^(?!\.)/, "./") : path;
}

/** The options of `kmod build`, and the way to this installation's declarations. */
function tsconfig(folder: string): string {
  const declarations = (name: string) => [wayTo(`dist/types/${name}.d.ts`, folder)];
  const compilerOptions = {
    target: "ES2022",
    module: "ESNext",
    moduleResolution: "Bundler",
    lib: ["ES2023", "ESNext.Disposable"],
    types: [],
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    paths: {
      kmod: declarations("index"),
      "kmod/legacy": declarations("legacy"),
      "kmod/testing": declarations("testing"),
    },
  };
  return `${JSON.stringify({ compilerOptions }, null, 2)}\n`;
}

/** For clangd: Linux's dialect of C, and this installation's headers in place of the machine's. */
function compileFlags(folder: string, name: string): string {
  const flags = [
    "--target=x86_64-linux-gnu",
    "-std=gnu11",
    "-funsigned-char",
    "-ffreestanding",
    "-Wall",
    "-Wno-pointer-sign",
    "-nostdinc",
    `-I${wayTo("include", folder)}`,
    ...["-include", "linux/kconfig.h", "-include", "linux/compiler_types.h"],
    "-D__KERNEL__",
    "-DMODULE",
    `-DKBUILD_MODNAME="${moduleNameOf(name)}"`,
  ];
  return `${flags.join("\n")}\n`;
}

interface Project {
  readonly name: string;
  readonly template: string;
  readonly extension: "c" | "ts";
}

/** The texts of a new project, by their names in `folder`. */
function filesOf({ name, template, extension }: Project, folder: string): Record<string, string> {
  const fill = (file: string) =>
    readFileSync(installed(`templates/${file}`), "utf8")
      .replaceAll(`${PLACEHOLDER}.ts`, `${PLACEHOLDER}.${extension}`)
      .replaceAll(PLACEHOLDER, name);
  return {
    [`${name}.${extension}`]: fill(`${template}/${PLACEHOLDER}.${extension}`),
    [`${name}.t`]: fill(`${template}/${PLACEHOLDER}.t`),
    ...(extension === "c"
      ? { Makefile: fill("Makefile"), "compile_flags.txt": compileFlags(folder, name) }
      : { "tsconfig.json": tsconfig(folder) }),
  };
}

/** `files` are new, and go in `folder`. A failure takes back each file and folder that was made. */
function writeAllOrNone(folder: string, files: ReadonlyMap<string, string>): void {
  const missing: string[] = [];
  for (let path = folder; !existsSync(path); path = dirname(path)) missing.unshift(path);
  const undo: (() => void)[] = [];
  try {
    for (const path of missing) {
      mkdirSync(path);
      undo.unshift(() => rmdirSync(path));
    }
    for (const [file, text] of files) {
      const path = join(folder, basename(file));
      replaceFile(path, text);
      undo.unshift(() => rmSync(path));
    }
  } catch (error) {
    for (const step of undo) step();
    throw error;
  }
}

export default {
  examples: ["kmod new greeter", "kmod new notes --c --template chardev"],
  define: (command) =>
    command
      .argument("<name>", "of the module, and of the folder to put it in")
      .addOption(
        new Option("-t, --template <kind>", "what to start from")
          .choices(Object.keys(TEMPLATES))
          .default("hello"),
      )
      .option("--c", "write it in C, with a Makefile for real Linux"),

  async run(terminal, [word]: [string], { template, c }: { template: string; c?: boolean }) {
    const extension = c || word.endsWith(".c") ? "c" : "ts";
    const suffix = `.${extension}`;
    const name = basename(resolve(terminal.cwd, word), suffix);
    const folder = word.endsWith(suffix) ? join(dirname(word), name) : word;
    checkName(name, template);
    const texts = filesOf({ name, template, extension }, resolve(terminal.cwd, folder));
    const files = new Map(Object.entries(texts).map(([file, text]) => [join(folder, file), text]));
    const [module, test] = [join(folder, name + suffix), join(folder, `${name}.t`)];
    try {
      const present = [...files.keys()].filter((file) =>
        lstatSync(resolve(terminal.cwd, file), { throwIfNoEntry: false }),
      );
      if (present.length > 0)
        throw new Refusal(`it would overwrite ${present.join(", ")}, so it wrote nothing`);
      writeAllOrNone(realMachinePath(folder, terminal.cwd), files);
    } catch (error) {
      throw error instanceof Refusal ? error : new Refusal(`${folder}: ${causeOf(error)}`);
    }
    const next = [
      `test ${quote(test)}`,
      `check ${quote(module)}`,
      `insmod --watch ${quote(module)}`,
    ];
    const lines = [
      ...[...files.keys()].map((file) => `wrote ${file}`),
      "",
      "Next:",
      ...next.map((line) => `  kmod ${line}`),
    ];
    await terminal.out(escapeControls(`${lines.join("\n")}\n`));
    return 0;
  },
} satisfies CliCommand<Terminal>;
