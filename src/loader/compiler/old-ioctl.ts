// Linux dropped `ioctl` from file_operations, so a driver that still has one is never called. Block
// and tty drivers keep theirs: a table is refused only where it is known to be for a file.
import type * as t from "@babel/types";
import type { Emitter } from "./emitter.ts";
import { keyName } from "./nodes.ts";
import { errorAt } from "./parse.ts";

/** The functions that are given a file_operations, and as which argument. */
const TAKES_TABLE = new Map([
  ["cdev_init", 1],
  ["register_chrdev", 2],
  ["debugfs_create_file", 4],
]);

function refuseIn(out: Emitter, expression: t.Node | null | undefined): void {
  if (!expression) return;
  const [unit, table] = out.linker.follow(out.unit, expression);
  if (table.type !== "ObjectExpression") return;
  const ioctl = table.properties.find(
    (node) => "key" in node && keyName(node.key, node.computed) === "ioctl",
  );
  if (!ioctl) return;
  const message = 'file_operations has no "ioctl": Linux replaced it with unlocked_ioctl';
  throw errorAt(
    unit.source,
    ioctl,
    message,
    "Name it unlocked_ioctl. It takes (file, cmd, arg), with no inode.",
  );
}

export function checkDeclaredTable(out: Emitter, { id, init }: t.VariableDeclarator): void {
  const annotation = "typeAnnotation" in id ? id.typeAnnotation : undefined;
  const type = annotation ?? (init && "typeAnnotation" in init ? init.typeAnnotation : undefined);
  const written = type ? out.unit.source.text.slice(type.start as number, type.end as number) : "";
  if (/\bfile_operations\b/.test(written)) refuseIn(out, init);
}

export function checkPassedTable(
  out: Emitter,
  callee: string | undefined,
  args: readonly t.Node[],
): void {
  const index = TAKES_TABLE.get(callee ?? "");
  if (index !== undefined) refuseIn(out, args[index]);
  if (callee !== "variable" || args[1]?.type !== "ObjectExpression") return;
  const type = out.linker.meaningOf(out.unit, args[0] as t.Node);
  if (type?.kind !== "kernel" || type.name !== "miscdevice") return;
  for (const node of args[1].properties) {
    if (node.type === "ObjectProperty" && keyName(node.key) === "fops") refuseIn(out, node.value);
  }
}
