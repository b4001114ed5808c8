import { readFileSync } from "node:fs";
import { parse } from "@babel/parser";
import { describe, expect, it } from "vitest";
import { check } from "../../src/check/check.ts";
import { compile } from "../../src/loader/compile.ts";
import { device, filesIn, kindsIn, REPOSITORY } from "./support.ts";

const C_TOKEN =
  /^[ \t]*#(?:\\\n|.)*|\/\/.*|\/\*[\s\S]*?\*\/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\w+|->|\+\+|--|<<=?|>>=?|&&|\|\||\.\.\.|[-+*/%&|^<>=!]=|\S/gm;
/** No line may end after the first of these in TypeScript, or start with the second. */
const JOINS_NEXT = /^(?:return|using|break|continue|throw|type|as|interface|declare|[<>=!])$/;
const JOINS_LAST = /^(?:=>|\+\+|--|as|satisfies|is|extends|[[!<>=])$/;

function tokensOf(path: string, text: string): string[] {
  if (path.endsWith(".c")) return text.match(C_TOKEN).filter((token) => !/^\/[/*]/.test(token));
  const { tokens } = parse(text, { sourceType: "module", plugins: ["typescript"], tokens: true });
  const code = tokens.filter(({ type }) => typeof type !== "string");
  // Tokens that touch in a template or an operator stay together.
  return code.reduce((all, { start, end }, index) => {
    const token = text.slice(start, end);
    const touches = index > 0 && code[index - 1].end === start;
    const inTemplate = all.length > 0 && all.at(-1).split("`").length % 2 === 0;
    if (inTemplate) all[all.length - 1] += text.slice(code[index - 1].end, end);
    else if (touches && /^[<>=]+$/.test(all.at(-1) + token)) all[all.length - 1] += token;
    else all.push(token);
    return all;
  }, []);
}

function onOneLine(tokens: string[]): string {
  return tokens.map((token) => (/^\s*#/.test(token) ? `\n${token}\n` : token)).join(" ");
}

function tokenPerLine(tokens: string[]): string {
  const joined = (index) => JOINS_NEXT.test(tokens[index]) || JOINS_LAST.test(tokens[index + 1]);
  const ends = (index) => !joined(index) || /^\s*#/.test(tokens[index + 1]);
  return tokens.map((token, index) => token + (ends(index) ? "\n" : " ")).join("");
}

/** Gives variables names that look like the kernel's. Those that also name a member are left. */
function renamed(tokens: string[]): string[] {
  const declares = /^(?:let|const|int|long|size_t|ssize_t|bool|u32|char)$/;
  const isVariable = (token, at) =>
    /^\w+$/.test(token) && declares.test(tokens[at - 1]) && /^[=;]$/.test(tokens[at + 1]);
  const isMember = (name) =>
    tokens.some((token, at) => {
      const isKey = /^[{,]$/.test(tokens[at - 1]) && /^[:,}(]$/.test(tokens[at + 1]);
      if (token === name) return isKey || /^(?:\??\.|->)$/.test(tokens[at - 1]);
      return /^\s*[#`]/.test(token) && token.includes(name);
    });
  const names = new Set(
    tokens.filter(isVariable).filter((name) => name !== "fixed" && !isMember(name)),
  );
  return tokens.map((token) => (names.has(token) ? `timer_trylock_ioremap_${token}` : token));
}

/** A fixture as it is, on one line, with a line for each token, and with other names. */
function formsOf(path: string) {
  const text = readFileSync(REPOSITORY + path, "utf8");
  const tokens = tokensOf(path, text);
  const forms = [text, onOneLine(tokens), tokenPerLine(tokens), onOneLine(renamed(tokens))];
  return forms.map((form) => ({ entry: path, files: { [path]: form } }));
}

/** All but the positions, and the module's own names. */
function essenceOf({ facts }) {
  return {
    kernelNames: facts.kernelNames.map(({ name }) => name),
    members: facts.members,
    statics: facts.statics.length,
    bareErrnos: facts.bareErrnos.map(({ name }) => name),
    storedSums: facts.storedSums.map(({ inputs }) => inputs.length),
    resultTests: facts.resultTests.map(({ against }) => against),
    parameterTests: facts.parameterTests.map(({ parameter, value }) => [parameter, value]),
    loops: facts.loops.map(({ counts }) => counts),
    statements: facts.statements.length,
  };
}

describe("layout and names", () => {
  it.each([...filesIn("fixtures/bugs", ".c"), ...filesIn("fixtures/bugs/more")])(
    "change no fact of %s",
    (path) => {
      const [original, , ...others] = formsOf(path);
      const expected = essenceOf(compile(original));
      for (const form of others) expect(essenceOf(compile(form))).toEqual(expected);
    },
  );

  it.each([
    ["positive_errno.c", "error positive-errno", 60],
    ["positive_errno.ts", "error positive-errno", 60],
    ["more/atomic_rmw.ts", "warning lost-update", 800],
    ["more/no_single_release.ts", "error seq-mismatch", 60],
  ])("change no verdict on %s", (name, kind, steps) => {
    for (const form of formsOf(`fixtures/bugs/${name}`)) {
      expect(kindsIn(check(form, { steps }))).toEqual([kind]);
      expect(kindsIn(check(form, { steps: 60, args: ["fixed=1"] }))).toEqual([]);
    }
  });
});

describe("however it is spelt, check finds", () => {
  const found = (sources, steps = 60) => kindsIn(check(sources, { steps }));

  it.each(["(EINVAL)", "((EINVAL as number))", "k.EINVAL", "n > 400 ? -EIO : EINVAL"])(
    "the positive errno in return %s",
    (value) => {
      const write = `write(f, b, n) { if (n > 30) return ${value}; return n; }`;
      const { entry, files } = device(write);
      const text = `import * as k from "kmod"; ${files[entry]}`;
      expect(found({ entry, files: { [entry]: text } })).toEqual(["error positive-errno"]);
    },
  );

  it.each([
    "const old=atomic_read(level); atomic_set(level,old+n);",
    "const old = atomic_read(level); const next = old + n; atomic_set(level, next);",
  ])("the lost update in %s", (update) => {
    const sources = device(
      `write(f, b, n) { ${update} return n; }`,
      "const level = variable(atomic_t);",
    );
    expect(found(sources, 800)).toEqual(["warning lost-update"]);
  });

  it("no errno in a branch that did not run, though it shares a line with one that did", () => {
    const ioctl = "unlocked_ioctl(f) { if (f) { return 22; } else { return EINVAL; } }";
    expect(found(device(ioctl))).toEqual([]);
  });
});
