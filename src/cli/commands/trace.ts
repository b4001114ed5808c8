import { InvalidArgumentError } from "commander";
import { Misuse } from "../../host/refusal.ts";
import {
  recordTrace,
  TRACE_KINDS,
  type TraceKind,
  type TraceRecord,
} from "../../kernel/probes/trace.ts";
import { formatChromeTrace, formatTraceRecord } from "../../report/trace.ts";
import { integer } from "../arguments.ts";
import type { CliCommand, Entry, Session } from "../command.ts";
import { execute } from "../execute.ts";
import { inspect } from "../kernel.ts";
import { type FileKind, forceOption, OutputFile } from "../output-file.ts";
import { notifier } from "../printing.ts";

/** A command that blocks shows how far it has got within this time. */
const FLUSH_MS = 50;

const TRACE: FileKind = { name: "a trace", opening: /^\{"displayTimeUnit":"ns","traceEvents"/ };

interface Options {
  output?: string;
  force?: boolean;
  only?: readonly TraceKind[];
  limit: number;
}

function parseKinds(text: string): TraceKind[] {
  const kinds = text.split(",") as TraceKind[];
  if (kinds.every((kind) => TRACE_KINDS.includes(kind))) return kinds;
  throw new InvalidArgumentError(`Choose from ${TRACE_KINDS.join(", ")}.`);
}

/** Runs `work` with a tracer in the kernel. Gives its status, and the first `limit` records. */
async function record(
  session: Session,
  { output, only = TRACE_KINDS, limit }: Options,
  work: () => Promise<number>,
): Promise<[status: number, records: TraceRecord[]]> {
  const records: TraceRecord[] = [];
  let seen = 0;
  let shown = 0;
  const tracer = recordTrace(only, (next) => void (++seen <= limit && records.push(next)));
  const traced = inspect(session, (kernel) => kernel.traced);
  traced.subscribe(tracer);
  const flush = () => {
    if (output !== undefined || shown === records.length) return;
    const start = records[0]?.time ?? 0;
    const lines = records.slice(shown).map((each) => formatTraceRecord(each, start));
    session.err(lines.join(""));
    shown = records.length;
  };
  const timer = setInterval(flush, FLUSH_MS);
  try {
    return [await work(), records];
  } finally {
    clearInterval(timer);
    traced.unsubscribe(tracer);
    flush();
    if (seen > limit) notifier(session)(`left out the last ${seen - limit} events: see --limit`);
  }
}

/** `commands` are those that can be traced. */
export function tracing(commands: Record<string, Entry<Session>>): { default: CliCommand } {
  const trace: CliCommand = {
    examples: [
      "kmod trace -- write /dev/mailbox hello",
      "kmod trace --only syscalls,locks -- kmod cat /proc/modules",
      "kmod trace -o trace.json -- rmmod mailbox",
    ],
    define: (command) =>
      command
        .argument("<command...>", "a command of kmod's that acts on the kernel")
        .option("-o, --output <file>", "write a Chrome trace file for Perfetto, and no text")
        .addOption(forceOption(TRACE))
        .option("--only <kinds>", `show only some of ${TRACE_KINDS.join(",")}`, parseKinds)
        .option("--limit <count>", "the most events to keep", integer(1, 1_000_000), 100_000)
        .passThroughOptions(),

    async run(session, [words]: [string[]], options: Options) {
      const argv = /(^|\/)kmod$/.test(words[0] ?? "") ? words.slice(1) : words;
      const [name = ""] = argv;
      const entry = Object.hasOwn(commands, name) ? commands[name] : undefined;
      if (!entry) {
        const advice = "It takes a command that acts on the running kernel, such as cat or insmod";
        throw new Misuse(`cannot trace "${name}". ${advice}.`);
      }
      const { output, force } = options;
      const file = output === undefined ? undefined : new OutputFile(session, output, TRACE, force);
      const [status, records] = await record(session, options, () => execute(argv, entry, session));
      await file?.write(formatChromeTrace(records));
      return status;
    },
  };
  return { default: trace };
}
