import { strerror } from "../../kernel/core/strerror.ts";
import { S_IFDIR } from "../../kernel/fs/flags.ts";
import type { Inode } from "../../kernel/fs/inode.ts";
import { lookup } from "../../kernel/fs/namei.ts";
import { escapeControls, oneLine } from "../../report/text.ts";
import { adviseOnPath } from "../../user/suggest.ts";
import { describeNode, sortedChildren } from "../../user/verbs/names.ts";
import type { CliCommand } from "../command.ts";
import { inspect } from "../kernel.ts";
import { hint } from "../printing.ts";

function label(name: string, node: Inode): string {
  const { major, minor, target } = describeNode(name, node);
  if (target !== undefined) return oneLine(`${name} -> ${target}`);
  return oneLine(major === undefined ? name : `${name} (${major},${minor})`);
}

function branches(node: Inode, margin = ""): string[] {
  const children = node.type === S_IFDIR ? sortedChildren(node) : [];
  return children.flatMap(([name, child], index) => {
    const [fork, stem] = index === children.length - 1 ? ["└── ", "    "] : ["├── ", "│   "];
    return [margin + fork + label(name, child), ...branches(child, margin + stem)];
  });
}

export default {
  examples: ["kmod tree /sys/module/hello"],
  define: (command) => command.argument("[path]", "a path in the emulated kernel", "/"),

  async run(session, [path]: [string]) {
    const lines = inspect(session, () => {
      const node = lookup(path);
      return typeof node === "number" ? node : [label(path, node), ...branches(node)];
    });
    if (typeof lines !== "number") {
      await session.out(escapeControls(`${lines.join("\n")}\n`));
      return 0;
    }
    session.err(`kmod tree: ${escapeControls(path)}: ${strerror(-lines)}\n`);
    const advice = inspect(session, () => adviseOnPath(path));
    if (advice) hint(session, advice);
    return 1;
  },
} satisfies CliCommand;
