// How C spells each export, and in which header: read from include/, without any body or value.
import { NOT_IN_LINUX, RESPELLED, UNLISTED_FORMS } from "./unlisted-forms.js";

/** Of a name's definitions, the one that says most of an export of each kind comes first. */
const FUNCTIONS = ["prototype", "inline function", "function macro", "constant macro"];
const TYPES = ["typedef", "tag"];
const VALUES = ["variable", "enumerator", "constant macro"];
const PREFERRED = { function: FUNCTIONS, constant: VALUES, variable: VALUES };

const ANNOTATIONS = /\b(static|inline|__must_check|__noreturn|__(printf|scanf)\(.*?\)) /g;

function formOf({ name, kind, text }) {
  switch (kind) {
    case "constant macro":
      return `#define ${name}`;
    case "function macro":
      return `#define ${text.slice(0, text.indexOf(")") + 1)}`;
    case "enumerator":
      return `${/enum[^{]*/.exec(text)[0]}{ ${name} }`;
    case "tag":
      return new RegExp(`(struct|union|enum) ${name}\\b`).exec(text)?.[0] ?? `struct ${name}`;
    case "inline function":
      return text.replace(/ \{.*/, "").replace(ANNOTATIONS, "");
    default:
      return text
        .replace(/\{.*\}/, "{...}")
        .replace(ANNOTATIONS, "")
        .replace(/;$/, "");
  }
}

/** A macro that wraps a prototype of its own name may take other arguments. */
function bestOf(candidates, kind) {
  const order = PREFERRED[kind] ?? TYPES;
  const wrapper = candidates.find((each) => each.kind === "function macro");
  const best = order.flatMap((each) => candidates.filter((one) => one.kind === each))[0];
  const count = (list) => list.split(",").length;
  const differs =
    wrapper &&
    best &&
    !wrapper.text.includes("...") &&
    count(best.text) < wrapper.parameters.length;
  return differs ? wrapper : (best ?? candidates[0]);
}

/** What the headers give C and TypeScript spells otherwise or has no need of, such as `module_init`. */
export function declarationsOnlyIn(definitions, symbols) {
  const taken = new Set(symbols.map(({ name }) => name));
  return definitions
    .filter(({ name, header }) => !name.startsWith("__kmod") && !header.startsWith("kmod/"))
    .filter(({ name }) => !taken.has(name) && taken.add(name))
    .map((each) => ({ name: each.name, form: formOf(each), header: each.header }));
}

/**
 * Takes the definitions of scripts/headers/catalog.ts. The function that it gives finds an export's
 * `{ form, header }`, or null if Linux does not have it.
 */
export function cFormsIn(definitions) {
  const byName = new Map();
  for (const each of definitions) byName.set(each.name, [...(byName.get(each.name) ?? []), each]);
  return ({ name, kind, library }) => {
    if (Object.hasOwn(UNLISTED_FORMS, name)) return UNLISTED_FORMS[name];
    if (NOT_IN_LINUX.has(name)) return null;
    const candidates = byName.get(RESPELLED[name] ?? name);
    if (!candidates) return library === "kmod/legacy" ? null : undefined;
    const best = bestOf(candidates, kind);
    return { form: formOf(best), header: best.header };
  };
}
