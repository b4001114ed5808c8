import { CompilationStopped } from "../../src/loader/c/diagnostics.ts";
import { parseUnit } from "../../src/loader/c/parser/unit.ts";
import { blamed } from "../../src/loader/c/token.ts";
import type { TranslationUnit } from "../../src/loader/c/tree.ts";
import { preprocessed } from "./preprocessor.ts";

/**
 * Parses `source`, after an `#include` of `header` if there is one, which stands in for kmod's own.
 * Each problem is "line: severity: message".
 */
export function parsed(source: string, { header = "", layouts = {} } = {}) {
  const { file, diagnostics } = preprocessed(
    header ? '#include <k.h>\n#include "body.c"' : source,
    {
      headers: { "k.h": header },
      files: { "body.c": source },
    },
  );
  let unit: TranslationUnit | undefined;
  try {
    if (file) unit = parseUnit(file, diagnostics, { kernelLayout: (name) => layouts[name] });
  } catch (error) {
    if (!(error instanceof CompilationStopped)) throw error;
  }
  const { list } = diagnostics;
  const problems = list.map(
    ({ at, severity, message }) => `${blamed(at).line}: ${severity}: ${message}`,
  );
  return { unit: unit!, problems, help: list[0]?.help };
}
