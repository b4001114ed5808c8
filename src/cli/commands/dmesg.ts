import { InvalidArgumentError, Option } from "commander";
import type { Runner } from "../../host/runner.ts";
import { heldBackLine, hiddenDebugLines, type LogRecord, readLog } from "../../kernel/core/log.ts";
import { escapeJson } from "../../report/json.ts";
import { formatLog, LEVEL_NAMES, logRecordToJson, printableText } from "../../report/log.ts";
import { idleFlag, jsonOption } from "../arguments.ts";
import type { CliCommand, Session } from "../command.ts";
import { inspect, runnerOf } from "../kernel.ts";
import { LogCursor } from "../log-cursor.ts";
import { hint, printJson } from "../printing.ts";

interface Options {
  notime?: boolean;
  readClear?: boolean;
  clear?: boolean;
  raw?: boolean;
  ctime?: boolean;
  human?: boolean;
  decode?: boolean;
  kernel?: boolean;
  level?: number[];
  follow?: boolean;
  followNew?: boolean;
  json?: boolean;
}

/** `err,warn`. `err+` is that level and those more severe, and `+err` that and those less. */
function parseLevels(text: string, earlier: number[] = []): number[] {
  const levels = text.split(",").flatMap((word) => {
    const name = word.replace(/^\+|\+$/, "").toLowerCase();
    const level = /^[0-7]$/.test(name) ? Number(name) : LEVEL_NAMES.indexOf(name);
    if (level < 0) throw new InvalidArgumentError(`The levels are ${LEVEL_NAMES.join(", ")}.`);
    const all = [...LEVEL_NAMES.keys()];
    if (word.endsWith("+")) return all.slice(0, level + 1);
    return word.startsWith("+") ? all.slice(level) : [level];
  });
  return [...earlier, ...levels];
}

function print(session: Session, records: LogRecord[], options: Options): Promise<void> {
  const shown = records.filter(
    ({ level, facility }) =>
      (options.level?.includes(level) ?? true) && !(options.kernel && facility),
  );
  if (!options.json) {
    const dated = options.ctime || options.human;
    const bootedAt = dated
      ? Date.now() - inspect(session, ({ clock }) => clock.now) / 1e6
      : undefined;
    const format = {
      ...options,
      ...session.stdout,
      bootedAt,
      time: !options.notime,
      utf8: !session.ascii,
    };
    return session.out(formatLog(shown, format));
  }
  const objects = shown.map(logRecordToJson);
  if (!options.follow && !options.followNew) return printJson(session, objects);
  return session.out(objects.map((object) => `${escapeJson(JSON.stringify(object))}\n`).join(""));
}

function explainWhatIsMissing(): string[] {
  const held = heldBackLine();
  const hidden = hiddenDebugLines();
  return [
    held !== undefined &&
      `"${printableText(held)}" is held back until the next message, as it has no \\n at its end`,
    hidden > 0 &&
      `pr_debug is off, which hid ${hidden} ${hidden > 1 ? "lines" : "line"}: load the module with dyndbg=+p`,
  ].filter((advice) => advice !== false);
}

async function follow(
  session: Session,
  runner: Runner,
  cursor: LogCursor,
  options: Options,
): Promise<void> {
  while (await runner.until((kernel) => kernel.enter(() => cursor.behind), session.signal)) {
    const records = runner.inspect(() => cursor.advance());
    await print(session, records, options);
  }
}

export default {
  examples: ["kmod dmesg", "kmod dmesg -t -c", "kmod dmesg -w -l err,warn"],
  define: (command) =>
    command
      .option("-t, --notime", "leave out the times")
      .option("-c, --read-clear", "print the log, then clear it")
      .addOption(new Option("-C, --clear", "clear the log").conflicts("readClear"))
      .addOption(new Option("-r, --raw", "show each level as <N>").conflicts(["decode", "notime"]))
      .option("-T, --ctime", "show each time as a date")
      .option("-H, --human", "show each minute as a date, and other times as steps")
      .addOption(idleFlag("-L, --color [when]"))
      .addOption(idleFlag("-P, --nopager"))
      .addOption(idleFlag("-n, --console-level <level>"))
      .option("-x, --decode", "show each level in words")
      .option("-l, --level <levels>", "only these levels, such as err,warn or warn+", parseLevels)
      .option("-k, --kernel", "only the kernel's lines, not those written to /dev/kmsg")
      .option("-w, --follow", "wait for new lines")
      .option("-W, --follow-new", "wait for new lines, and print only those")
      .addOption(jsonOption()),

  async run(session, _, options: Options) {
    const runner = runnerOf(session);
    const { records, advice, cursor } = runner.inspect(() => ({
      records: readLog(),
      advice: explainWhatIsMissing(),
      cursor: new LogCursor(),
    }));
    if (options.clear || options.readClear) {
      runner.give({ type: "clear-log" });
      runner.acknowledge();
    }
    if (options.clear) return 0;
    if (!options.followNew) await print(session, records, options);
    for (const text of advice) hint(session, text);
    if (options.follow || options.followNew) await follow(session, runner, cursor, options);
    return 0;
  },
} satisfies CliCommand;
