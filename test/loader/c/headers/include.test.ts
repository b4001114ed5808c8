// The headers in include/ against the kernel that they bind to. `npm run check:headers` holds them
// against Linux's own.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  CURRENT_RELEASE,
  definitionsIn,
  includingAll,
} from "../../../../scripts/headers/catalog.ts";
import {
  NOT_IN_LINUX,
  RESPELLED,
  UNLISTED_FORMS,
} from "../../../../scripts/reference/unlisted-forms.js";
import * as kmod from "../../../../src/index.ts";
import { kernelStructs } from "../../../../src/kernel/data/kernel-struct.ts";
import * as legacy from "../../../../src/legacy.ts";
import { Diagnostics } from "../../../../src/loader/c/diagnostics.ts";
import { installedLibrary } from "../../../../src/loader/c/headers/library.ts";
import { kernelLayout } from "../../../../src/loader/c/kernel-layout.ts";
import { parseUnit } from "../../../../src/loader/c/parser/unit.ts";
import { preprocess } from "../../../../src/loader/c/preprocessor/preprocess.ts";
import { sizeOf } from "../../../../src/loader/c/types.ts";

const RELEASES = { "5.4": 0x050400, "6.8": 0x060800, "6.12": CURRENT_RELEASE };

const library = installedLibrary();
const definitions = definitionsIn(library);
const declared = new Set(definitions.map(({ name }) => name));
const exported = Object.fromEntries(
  Object.entries({ ...kmod, ...legacy }).map(([name, value]) => [RESPELLED[name] ?? name, value]),
);

/** Preprocesses these lines after every header. */
function preprocessed(lines, linuxVersion = CURRENT_RELEASE, diagnostics = new Diagnostics()) {
  const read = () => `${includingAll(library)}${lines.join("\n")}\n`;
  const input = { read, includeDirectories: [], defines: [], linuxVersion, moduleName: "all" };
  return preprocess("all.c", input, diagnostics, library);
}

function parsed(lines, linuxVersion = CURRENT_RELEASE) {
  const diagnostics = new Diagnostics();
  const unit = parseUnit(preprocessed(lines, linuxVersion, diagnostics), diagnostics, {
    kernelLayout,
  });
  const problems = diagnostics.list.map(({ at, message }) => `${at.source.path}: ${message}`);
  return { unit, problems };
}

const tagged = ({ name, text }) => new RegExp(`(struct|union|enum) ${name}\\b`).exec(text)?.[0];

describe.each(Object.entries(RELEASES))("the headers for Linux %s", (_name, version) => {
  const all = definitionsIn(library, version);
  const ofKind = (...kinds) => all.filter(({ kind }) => kinds.includes(kind));

  it("have only declarations that parse", () => {
    const uses = all.flatMap((each, index) => {
      if (each.kind.endsWith("macro")) return [];
      if (each.kind !== "tag")
        return `#undef ${each.name}\nextern typeof(${each.name}) *p${index};`;
      return tagged(each) ? `_Static_assert(sizeof(${tagged(each)}) + 1, "");` : [];
    });
    expect(uses.length).toBeGreaterThan(1500);
    expect(parsed(uses, version).problems).toEqual([]);
  });

  it("bind each prototype and variable to an export", () => {
    const unbound = [
      ...ofKind("prototype").filter(({ name }) => typeof exported[name] !== "function"),
      ...ofKind("variable").filter(({ name }) => !(name in exported)),
    ];
    expect(unbound.map(({ name }) => name)).toEqual([]);
  });

  it("name an export in each call of the kernel from a macro", () => {
    const uses = ofKind("function macro", "constant macro").map(({ name, parameters }) =>
      parameters ? `${name}(${parameters.map(() => "ARG")});` : `${name};`,
    );
    const bodies = ofKind("inline function").map(({ text }) => text);
    const expanded = preprocessed([...uses, ...bodies], version);
    const text = expanded.tokens.map((token) => token.text).join(" ");
    const calls = text.matchAll(/__kmod_(?:call|value|initializer) \([^";]*?"(\w+)" [,)]/g);
    const names = new Set(Array.from(calls, ([, name]) => name));
    expect(names.size).toBeGreaterThan(50);
    expect([...names].filter((name) => !(name in exported) && !/ARG/.test(name))).toEqual([]);
  });
});

describe("the headers", () => {
  it("give each name one home", () => {
    const twice = Object.values(library.entries).flatMap((names) =>
      [...names].filter(([, entries]) => new Set(entries.map(([header]) => header)).size > 1),
    );
    expect(twice.map(([name]) => name)).toEqual([]);
  });

  it("include only headers that exist", () => {
    const steps = library.headers.flatMap(({ steps }) => steps);
    expect(steps.filter((step) => "include" in step && !library.has(step.include))).toEqual([]);
  });

  it("give each constant the value of its export", () => {
    const assertions = definitions.flatMap(({ name, kind }) => {
      const value = exported[name];
      if (kind === "variable" || !["number", "bigint"].includes(typeof value)) return [];
      // A number past 2 ** 53 is the nearest that there is: ULONG_MAX is 2 ** 64.
      const slack = typeof value === "number" && !Number.isSafeInteger(value) ? 2 : 0;
      const bits = BigInt.asUintN(64, BigInt(value));
      return `_Static_assert(${bits}ULL - (long long)(${name}) <= ${slack}, "${name}");`;
    });
    expect(assertions.length).toBeGreaterThan(1000);
    expect(parsed(assertions).problems).toEqual([]);
  });

  it("give each string the text of its export", () => {
    const names = [...declared].filter(
      (name) => typeof exported[name] === "string" && /^[A-Z]/.test(name),
    );
    expect(names).toContain("KERN_INFO");
    const literals = preprocessed([names.join(",")]).tokens.map(({ text }) => text);
    const texts = literals.join("").replaceAll('"', "").replaceAll("\\001", "\x01");
    expect(texts.split(",")).toEqual(names.map((name) => exported[name]));
  });

  it("give each member the size that the kernel has for it", () => {
    const structs = [...kernelStructs()].filter(([name]) => declared.has(name.split(" ").at(-1)));
    const { unit, problems } = parsed(structs.map(([name], index) => `${name} v${index};`));
    expect(problems).toEqual([]);
    const different = structs.flatMap(([name, struct], index) => {
      const { members } = unit.variables.find((each) => each.name === `v${index}`).type.record;
      return members.flatMap((member) => {
        const size = struct.members.get(member.name)?.type.size ?? sizeOf(member.type);
        return size === sizeOf(member.type) ? [] : `${name}.${member.name} has ${size} bytes`;
      });
    });
    expect(structs.length).toBeGreaterThan(100);
    expect(different).toEqual([]);
  });

  it("stand in for a header of Linux's that kmod lacks, and say what is kmod's limit", () => {
    const read = () => "#include <linux/pci.h>\n";
    const input = { read, includeDirectories: [], defines: [], linuxVersion: CURRENT_RELEASE };
    const file = preprocess("m.c", { ...input, moduleName: "m" }, new Diagnostics());
    expect(file.declarationOf("request_irq", "ordinary")).toBeDefined();
    expect(file.declarationOf("misc_register", "ordinary")).toBeUndefined();
    expect(file.adviseOn("pci_enable_device", "ordinary", []).message).toBe(
      "'pci_enable_device' is in Linux's <linux/pci.h>, but kmod does not model PCI",
    );
  });

  it("declare every export that Linux has", () => {
    const awaited = readFileSync(new URL("undeclared.txt", import.meta.url), "utf8").split(/\s+/);
    const missing = Object.keys(kmod).filter(
      (name) =>
        !declared.has(RESPELLED[name] ?? name) &&
        !(name in UNLISTED_FORMS || NOT_IN_LINUX.has(name) || awaited.includes(name)),
    );
    expect(missing).toEqual([]);
  });
});
