import { Misuse, Refusal } from "../../host/refusal.ts";
import type { Terminal } from "../../host/terminal.ts";
import { formatHint } from "../../report/text.ts";
import { jsonOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { loadReference } from "../explain/reference.ts";
import { formatKinds, formatTopic } from "../explain/text.ts";
import { findTopics, nearNames } from "../explain/topics.ts";
import { printJson } from "../printing.ts";

const ADVICE = "`kmod explain NAME` says more of a kind of finding, a kernel function or an errno";

export default {
  examples: ["kmod explain use-after-free", "kmod explain copy_to_user", "kmod explain 22"],
  define: (command) =>
    command
      .argument("[name...]", "a kind of finding, a symbol, or an errno (default: list the kinds)")
      .addOption(jsonOption())
      .option("--names", "list every name that it knows")
      // -EINVAL is a name.
      .allowUnknownOption(),

  async run(terminal, [words]: [string[]], { json, names }: { json?: boolean; names?: boolean }) {
    const reference = loadReference();
    const { findings, symbols } = reference;
    const print = (data: unknown, text: string) =>
      (json ? printJson(terminal, data) : terminal.out(text)).then(() => 0);
    const option = words.find((word) => word.startsWith("--"));
    if (option) throw new Misuse(`unknown option '${option}'`);
    if (names) {
      const all = [...findings.map(({ kind }) => kind), ...symbols.map(({ name }) => name)];
      return print(all, `${all.join("\n")}\n`);
    }
    if (words.length === 0) {
      await print(findings, formatKinds(findings, terminal.stdout));
      if (terminal.stderr.isTerminal) terminal.err(formatHint(ADVICE, terminal.stderr));
      return 0;
    }

    // The words are one name, as in `struct file`, or else several.
    const phrase = words.join(" ");
    const asOne = findTopics(reference, phrase);
    const each = asOne.length > 0 ? [asOne] : words.map((word) => findTopics(reference, word));
    const unknown = words[each.findIndex((topics) => topics.length === 0)];
    if (unknown !== undefined) {
      const near = nearNames(reference, unknown);
      const advice =
        near.length > 0 ? `Did you mean ${near.join(", ")}?` : "`kmod explain --names` lists them.";
      throw new Refusal(`"${unknown}" is no kind of finding, symbol or errno. ${advice}`);
    }
    const topics = each.flat();
    return print(topics, topics.map((topic) => formatTopic(topic, terminal.stdout)).join("\n"));
  },
} satisfies CliCommand<Terminal>;
