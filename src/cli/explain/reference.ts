// What scripts/reference extracts from the kernel's source at build time.
import { readFileSync } from "node:fs";
import { causeOf, Refusal } from "../../host/refusal.ts";
import type { FindingKind } from "../../kernel/core/finding.ts";
import { installed } from "../../loader/installation.ts";

export interface ApiSymbol {
  /** "kmod" or "kmod/legacy". */
  readonly library: string;
  readonly name: string;
  /** A "C type" is a value that describes memory. A "kernel object" is only ever handed out. */
  readonly kind: "function" | "constant" | "variable" | "C type" | "type" | "kernel object";
  readonly signatures: readonly string[];
  readonly doc: string;
  /** Where it is declared, from the package's root. */
  readonly file: string;
  /** Of a C type, in bytes. */
  readonly size?: number;
  readonly members?: readonly { readonly signature: string; readonly doc: string }[];
  /** Of a function. */
  readonly sleeps?: "may" | "never";
  /** As Linux declares it, or null if Linux 6.12 has no such name. */
  readonly c?: { readonly form: string; readonly header?: string } | null;
}

/** A name that only the C headers have. */
export interface CDeclaration {
  readonly name: string;
  readonly form: string;
  readonly header: string;
}

export interface Reference {
  readonly declarations: readonly CDeclaration[];
  readonly symbols: readonly ApiSymbol[];
  readonly findings: readonly FindingKind[];
}

export function loadReference(): Reference {
  const path = installed("dist/types/reference.json");
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    throw new Refusal(`${path}: ${causeOf(error)}. \`npm run build\` makes it`);
  }
}
