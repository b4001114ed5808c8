// What Linux's headers define and where, and which includes which, for Debian's configuration.
import { dirname, join } from "node:path";
import { gcc, resolveHeader } from "./debian-headers.js";

function append(map, key, value) {
  map.set(key, (map.get(key) ?? new Set()).add(value));
}

/** Splits gcc's output into directives, which it notes, and each file's runs of C. */
function readOutput(text, view) {
  const runs = [];
  let file = "";
  for (const line of text.split("\n")) {
    const [, keyword, operand, rest] = /^#\s*(\w+) [<"]?([^\s>"(]*)(.?)/.exec(line) ?? [];
    if (!keyword) {
      runs.at(-1)?.lines.push(line);
    } else if (/^\d/.test(keyword)) {
      file = operand;
      if (runs.at(-1)?.file !== file) runs.push({ file, lines: [] });
    } else if (keyword === "include") {
      const quoted = line.includes('"');
      append(view.includes, file, quoted ? join(dirname(file), operand) : resolveHeader(operand));
    } else if (keyword === "define") {
      append(view.macro, operand, file);
      if (rest === "(") view.functionMacros.add(operand);
      else view.functionMacros.delete(operand);
    }
  }
  return runs;
}

/** `macro`, `ordinary` and `tag` give the files that have each name. */
export function viewOfLinux(source, { lex, DeclarationSplitter }) {
  const { stdout, stderr, status } = gcc(["-E", "-dD", "-dI"], source);
  if (status !== 0) throw new Error(stderr);
  const view = {
    includes: new Map(),
    macro: new Map(),
    ordinary: new Map(),
    tag: new Map(),
    functionMacros: new Set(),
  };
  const splitter = new DeclarationSplitter();
  for (const { file, lines } of readOutput(stdout, view)) {
    for (const token of lex({ path: file, text: lines.join("\n"), library: true }).slice(0, -1)) {
      const declaration = splitter.add(token);
      for (const space of declaration ? ["ordinary", "tag"] : []) {
        for (const name of declaration[space]) append(view[space], name, file);
      }
    }
  }
  return view;
}

/** The files that including `path` reads. */
export function filesReachedBy(path, { includes }) {
  const reached = new Set([resolveHeader(path)]);
  for (const file of reached) for (const each of includes.get(file) ?? []) reached.add(each);
  return reached;
}
