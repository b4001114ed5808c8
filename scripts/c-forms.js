// Writes reference/c-forms.json from Debian's headers for Linux 6.12 on amd64.
//
//   apt install universal-ctags linux-headers-6.12.N+debM-amd64
//   npm run c-forms -- /usr/src/linux-headers-6.12.N+debM-amd64
//
// It takes names, types and parameters, and no comment, value or body.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { writeCForms } from "./reference/c-forms.js";
import { aliasOf, formOf, readDeclarations } from "./reference/linux-declarations.js";
import { buildReference } from "./reference/reference.js";
import { RESPELLED, UNLISTED_FORMS } from "./reference/unlisted-forms.js";

const isFunction = ({ kind }) => kind === "function" || kind === "prototype";
const isType = ({ kind }) => ["struct", "union", "enum", "typedef"].includes(kind);
const hasParameters = ({ signature }) => signature !== undefined;
const isVariable = ({ kind }) => kind === "externvar";

/** A name may be several things in Linux, or one thing in each configuration. */
function bestOf(candidates, kind) {
  const preferences = {
    function: [isFunction, hasParameters],
    constant: [isVariable, (each) => !hasParameters(each)],
    variable: [isVariable],
  }[kind] ?? [isType];
  return preferences.map((test) => candidates.find(test)).find(Boolean) ?? candidates[0];
}

function declarationOf(name, kind, declarations) {
  // An allocator is a macro that takes `...`, around a function of this name.
  const candidates = declarations.get(`${name}_noprof`) ?? declarations.get(name);
  if (!candidates) return undefined;
  const best = bestOf(candidates, kind);
  const target = kind === "function" && declarations.get(aliasOf(best));
  return { ...(target ? bestOf(target, kind) : best), name, header: best.header };
}

function cFormOf({ name, kind }, { declarations, members }) {
  for (const [header, forms] of Object.entries(UNLISTED_FORMS)) {
    if (Object.hasOwn(forms, name)) return { form: forms[name], header };
  }
  const declaration = declarationOf(RESPELLED[name] ?? name, kind, declarations);
  if (!declaration) return null;
  return {
    form: formOf(declaration),
    header: declaration.header,
    members: kind === "kernel object" ? members.get(declaration.name) : undefined,
  };
}

const amd64 = resolve(process.argv[2] ?? "");
const common = amd64.replace(/-amd64$/, "-common");
const release = /linux-headers-(6\.12\.\d+).*-amd64$/.exec(amd64)?.[1];
if (!release || !existsSync(amd64) || !existsSync(common)) {
  console.error("Give the folder of Debian's linux-headers-6.12.*-amd64, with -common beside it.");
  process.exit(2);
}

const linux = readDeclarations([common, amd64]);
const { symbols } = await buildReference();
const forms = new Map(symbols.map((symbol) => [symbol.name, cFormOf(symbol, linux)]));
writeCForms(release, forms);

for (const { name, c } of symbols) {
  if (c === null || forms.get(name)) continue;
  console.log(`${name} is in no header. If Linux has it, add it to reference/unlisted-forms.js.`);
}
