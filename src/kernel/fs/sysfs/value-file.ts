import type { Blocking } from "../../core/context.ts";
import { stringOf } from "../../data/cstring.ts";
import type { Inode } from "../inode.ts";
import { type AttributeNode, attributeFile, type Page } from "./attribute-file.ts";
import { sysfs_emit } from "./emit.ts";

const valueFiles = new WeakSet<Inode>();

/** Whether `valueFile` made it, so that reading it runs no module's code. */
export function isValueFile(node: Inode): boolean {
  return valueFiles.has(node);
}

/** What was written, less its last newline. */
export function lineOn(page: Page): string {
  return stringOf(page).replace(/\n$/, "");
}

/** A read-only attribute of the kernel's own, which shows one value and a newline. */
export function valueFile(value: () => string | number): AttributeNode {
  const node = attributeFile({
    mode: 0o444,
    *show(page) {
      return sysfs_emit(page, "%s\n", String(value()));
    },
  });
  valueFiles.add(node);
  return node;
}

/** A setting of the kernel's own. `change` gets the line, and gives 0 or an errno. */
export function settingFile(
  value: () => string | number,
  change: (line: string) => number,
): AttributeNode {
  return attributeFile({
    ...valueFile(value).methods,
    mode: 0o644,
    *store(page, count) {
      return change(lineOn(page)) || count;
    },
  });
}

/** A write-only attribute of the kernel's own. `act` gets the line, and gives 0 or an errno. */
export function commandFile(act: (line: string) => Blocking<number>): AttributeNode {
  return attributeFile({
    mode: 0o200,
    *store(page, count) {
      return (yield* act(lineOn(page))) || count;
    },
  });
}
