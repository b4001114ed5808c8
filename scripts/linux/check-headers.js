// Holds include/ against Debian's headers for Linux 6.12: `npm run check:headers`. It needs gcc and
// those headers. The tests hold include/ against the kernel, so this checks its constants too.
import { join } from "node:path";
import { assertionsFor, OURS } from "../headers/assertions.js";
import { gcc, resolveHeader } from "../headers/debian-headers.js";
import { EXCEPTIONS } from "../headers/exceptions.js";
import { filesReachedBy, viewOfLinux } from "../headers/linux-view.js";
import { loadSources, root } from "../load-sources.js";

const product = await loadSources([
  'export * as kmod from "./index.ts";',
  'export { kernelStructs } from "./kernel/data/kernel-struct.ts";',
  'export { DeclarationSplitter } from "./loader/c/headers/declarations.ts";',
  'export { lex } from "./loader/c/preprocessor/lexer.ts";',
  'export * from "../scripts/headers/catalog.ts";',
]);
const { kmod, kernelStructs, definitionsIn, libraryIn, reachOf, lex } = product;

const library = libraryIn(join(root, "include"));
const NOT_LINUX = /^kmod\/|^linux\/metricfs\.h$/;
const definitions = definitionsIn(library).filter(({ header }) => !NOT_LINUX.test(header));
const paths = library.headers.map(({ path }) => path).filter(resolveHeader);

// Some of Linux's headers do not compile unless others come first.
const FIRST = ["linux/module.h", "linux/tty.h", "linux/kd.h"];
const isBasic = (path) => path.startsWith("linux/");
const ordered = [...FIRST, ...paths.filter(isBasic), ...paths.filter((path) => !isBasic(path))];
const includes = ordered.map((path) => `#include <${path}>\n`).join("");
const linux = viewOfLinux(includes, product);

/** The name that a parameter or a member declares. */
function nameIn(declaration) {
  const text = `${declaration.replace(/\b__(user|iomem|rcu|percpu)\b/g, "")};`;
  const splitter = new product.DeclarationSplitter();
  const tokens = lex({ path: "", text, library: true }).slice(0, -1);
  return tokens.map((token) => splitter.add(token)).at(-1)?.ordinary[0];
}

function filesWith({ name, kind }) {
  const spaces = kind === "tag" ? ["tag"] : ["macro", "ordinary"];
  return spaces.flatMap((space) => [...(linux[space].get(name) ?? [])]);
}

function isConstant({ name, text }) {
  const isExported = ["number", "bigint", "string"].includes(typeof kmod[name]);
  const isNumber = /^[-~( ]*(\(\w+\))?\d[\w<>|)( ]*$/.test(text.slice(name.length));
  return (isExported || isNumber) && !text.includes("__kmod");
}

/** Each gets a function and a line of its own, so that an error's line says whose it is. */
function compiled(assertions) {
  const lines = assertions.map(({ code }, index) => {
    return `void check_${index}(void) { ${code.replaceAll(OURS, OURS + index)} }`;
  });
  const strict = ["incompatible-pointer-types", "int-conversion", "implicit-function-declaration"];
  const flags = ["-fsyntax-only", "-ftrack-macro-expansion=0", "-fdiagnostics-plain-output"];
  const { stderr } = gcc(
    [...flags, ...strict.map((name) => `-Werror=${name}`)],
    `${includes}#line 1 "checks"\n${lines.join("\n")}\n`,
  );
  const problems = new Map();
  for (const [whole, file, line, message] of stderr.matchAll(
    /^(.*?):(\d+):\d+: .*?error: (.*)/gm,
  )) {
    if (file !== "checks") throw new Error(whole);
    if (!problems.has(line - 1)) problems.set(line - 1, message);
  }
  return assertions.map((assertion, index) => ({ ...assertion, problem: problems.get(index) }));
}

function sizeAssertions() {
  return [...kernelStructs()]
    .filter(([name]) => linux.tag.has(name.split(" ")[1]) || linux.ordinary.has(name))
    .map(([name, { size }]) => {
      const code = `char (*size)[sizeof(${name})] = (char (*)[${size}])0;`;
      return { kind: "size", subject: `sizeof(${name})`, code };
    });
}

/** A name must be Linux's, be given by its home's namesake, and be visible wherever it is there. */
function visibility() {
  const views = paths.map((path) => {
    return { path, theirs: filesReachedBy(path, linux), ours: reachOf(library, path) };
  });
  return definitions.flatMap((definition) => {
    const { name, kind, header } = definition;
    const files = filesWith(definition);
    // Our own helpers are named as Linux's private ones are, and an opaque struct has no members.
    if (files.length === 0 && (kind === "tag" || (name.startsWith("__") && !(name in kmod))))
      return [];
    const giving = views.filter(({ theirs }) => files.some((file) => theirs.has(file)));
    const hiding = giving.find(({ ours }) => !ours.has(header));
    let problem =
      hiding && `Linux's <${hiding.path}> gives it, and ours does not reach <${header}>`;
    if (!giving.some(({ path }) => path === header))
      problem = `Linux's <${header}> does not give it`;
    return { kind: "header", subject: name, problem };
  });
}

const context = { linux, nameIn, isConstant };
const assertions = definitions
  .filter((definition) =>
    definition.kind === "tag" ? linux.tag.has(definition.name) : filesWith(definition).length > 0,
  )
  .flatMap((definition) => assertionsFor(definition, context));
const results = [...compiled([...assertions, ...sizeAssertions()]), ...visibility()];

const intended = new Set(Object.values(EXCEPTIONS).flat());
const differing = results.filter(({ problem }) => problem);
const wrong = differing.filter(({ subject }) => !intended.has(subject));
const stale = [...intended].filter((name) => !differing.some(({ subject }) => subject === name));

for (const { subject, problem } of wrong) console.log(`${subject}: ${problem}`);
for (const name of stale) console.log(`${name}: agrees with Linux, so drop its exception`);
for (const kind of new Set(results.map((each) => each.kind))) {
  const count = (list) => list.filter((each) => each.kind === kind).length;
  const excepted = count(differing) - count(wrong);
  console.log(`${kind}: ${count(results)} checked, ${count(wrong)} wrong, ${excepted} excepted`);
}
process.exitCode = wrong.length + stale.length > 0 ? 1 : 0;
