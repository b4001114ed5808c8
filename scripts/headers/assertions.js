// Turns each of our definitions into C that compiles against Linux's headers only if they agree.
// Ours is declared again there under another name, so its types are read as Linux's.

export const OURS = "kmod_ours";

/** Splits at the separators that are in no brackets. */
function split(text, separator) {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    depth += "([{".includes(character) - ")]}".includes(character);
    if (character === separator && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

const inBraces = (text) => text.slice(text.indexOf("{") + 1, text.lastIndexOf("}"));
const renamed = (text, name) =>
  text.replace(new RegExp(`(?<!\\b(struct|union|enum) )\\b${name}\\b`), OURS);
const same = (a, b) =>
  `_Static_assert(__builtin_types_compatible_p(typeof(${a}), typeof(${b})), "type");`;

function constant({ name, text }) {
  const value = text.slice(name.length);
  if (value.includes('"')) return `_Static_assert(!__builtin_strcmp(${value}, ${name}), "value");`;
  return `_Static_assert((${value}) == (${name}), "value"); ${same(value, name)}`;
}

function enumerator({ name, text }) {
  const names = split(inBraces(text), ",").map((each) => /\w+/.exec(each)[0]);
  const body = inBraces(text).replace(/\w+/g, (word) =>
    names.includes(word) ? `${OURS}_${word}` : word,
  );
  return `enum { ${body} }; _Static_assert(${OURS}_${name} == ${name}, "value");`;
}

/** Linux's macro must take our parameters, and give our result. */
function call({ name, text }, { nameIn }) {
  const head = text.replace(/ \{.*|;$/, "").replace(/^static (__always_)?inline /, "");
  const list = head.slice(head.indexOf(`${name}(`) + name.length + 1, -1);
  const parameters = split(list, ",").filter((each) => each !== "void" && each !== "...");
  const args = parameters.map((each) => (/fmt$/.test(each) ? '""' : nameIn(each)));
  const use = `${name}(${args.join(", ")})`;
  const isVoid = new RegExp(`\\bvoid ${name}\\(`).test(head);
  const check = isVoid ? `${use};` : same(`0, ${use}`, `${OURS}(${args.join(", ")})`);
  return `${renamed(head, name)} { ${check} }`;
}

function prototype(definition, context) {
  const { name, text } = definition;
  const { ordinary, macro, functionMacros } = context.linux;
  const isAlias = macro.has(name) && !functionMacros.has(name);
  // An allocator is a macro around a function of this name.
  const theirs = ordinary.has(`${name}_noprof`) ? `${name}_noprof` : name;
  if (!ordinary.has(theirs) && !isAlias) return call(definition, context);
  const head = text.replace(/ \{.*|;$/, "").replace(/^static (__always_)?inline /, "");
  const attributes = ["warn_unused_result", "format"].map((attribute) => {
    const has = (each) => `__builtin_has_attribute(${each}, ${attribute})`;
    return `_Static_assert(${has(OURS)} == ${has(theirs)}, "${attribute}");`;
  });
  return `${renamed(head, name)}; ${same(OURS, theirs)} ${attributes.join(" ")}`;
}

/** Each member's type, and that it follows the one before. */
function members(type, text, { nameIn }) {
  const declarations = split(inBraces(text), ";");
  return declarations.flatMap((declaration) => {
    if (declaration.endsWith("}")) return members(type, declaration, { nameIn });
    // What a macro declares is not spelt out.
    if (/^\w+\([^*]/.test(declaration)) return [];
    const name = nameIn(declaration);
    const theirs = `((${type} *)0)->${name}`;
    const code = /[{:]/.test(declaration)
      ? `(void)${theirs};`
      : `typedef ${renamed(declaration, name)}; ${same(OURS, theirs)}`;
    return { kind: "member", subject: `${type}.${name}`, code };
  });
}

/** Gives `{ kind, subject, code }` for each thing to check, where `code` is a block's contents. */
export function assertionsFor(definition, context) {
  const { name, kind, text } = definition;
  const one = (kind, code) => [{ kind, subject: name, code }];
  switch (kind) {
    case "constant macro":
      return context.isConstant(definition) ? one("constant", constant(definition)) : [];
    case "enumerator":
      return one("constant", enumerator(definition));
    case "prototype":
    case "inline function":
      return text.includes(`${name}(`) ? one("prototype", prototype(definition, context)) : [];
    case "variable":
      return one("variable", `${renamed(text, name)} ${same(OURS, name)}`);
    case "typedef":
      if (text.includes("enum {")) return [];
      if (text.includes("{")) return members(name, text, context);
      return one("typedef", `${renamed(text, name)} ${same(OURS, name)}`);
    case "tag": {
      const type = new RegExp(`^(?:typedef )?((struct|union) ${name}) \\{`).exec(text)?.[1];
      return type ? members(type, text, context) : [];
    }
    default:
      return [];
  }
}
