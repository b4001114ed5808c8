import { strerror } from "../../kernel/core/strerror.ts";
import { S_IFDIR } from "../../kernel/fs/flags.ts";
import { type Inode, nodesBelow } from "../../kernel/fs/inode.ts";
import { lookup } from "../../kernel/fs/namei.ts";
import { escapeControls, oneLine } from "../../report/text.ts";
import { adviseOnPath } from "../../user/suggest.ts";
import { describeNode, sortedChildren } from "../../user/verbs/names.ts";
import type { CliCommand, Session } from "../command.ts";
import { inspect } from "../kernel.ts";
import { hint } from "../printing.ts";

const PIECE_LENGTH = 64 * 1024;

function label(name: string, node: Inode): string {
  const { major, minor, target } = describeNode(name, node);
  if (target !== undefined) return oneLine(`${name} -> ${target}`);
  return oneLine(major === undefined ? name : `${name} (${major},${minor})`);
}

interface Branch {
  readonly text: string;
  readonly depth: number;
  readonly isLast: boolean;
}

function branchesOf(top: Inode): Branch[] {
  const childrenOf = (node: Inode) =>
    node.type === S_IFDIR ? sortedChildren(node).map(([, child]) => child) : [];
  return Array.from(nodesBelow(top, childrenOf), ({ node, ...place }) => ({
    ...place,
    text: label(node.name, node),
  }));
}

/** In pieces, since the margins of a deep tree add up to more than a string can hold. */
async function draw(session: Session, heading: string, branches: readonly Branch[]): Promise<void> {
  let piece = `${escapeControls(heading)}\n`;
  let margin = "";
  for (const { text, depth, isLast } of branches) {
    const [fork, stem] = isLast ? ["└── ", "    "] : ["├── ", "│   "];
    margin = margin.slice(0, depth * stem.length);
    piece += `${margin}${fork}${escapeControls(text)}\n`;
    margin += stem;
    if (piece.length < PIECE_LENGTH) continue;
    await session.out(piece);
    session.signal.throwIfAborted();
    piece = "";
  }
  await session.out(piece);
}

export default {
  examples: ["kmod tree /sys/module/hello"],
  define: (command) => command.argument("[path]", "a path in the emulated kernel", "/"),

  async run(session, [path]: [string]) {
    const tree = inspect(session, () => {
      const node = lookup(path);
      return typeof node === "number"
        ? node
        : { heading: label(path, node), branches: branchesOf(node) };
    });
    if (typeof tree !== "number") {
      await draw(session, tree.heading, tree.branches);
      return 0;
    }
    session.err(`kmod tree: ${escapeControls(path)}: ${strerror(-tree)}\n`);
    const advice = inspect(session, () => adviseOnPath(path));
    if (advice) hint(session, advice);
    return 1;
  },
} satisfies CliCommand;
