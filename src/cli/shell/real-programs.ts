// The shell's paths are the emulated kernel's, but a real program would open the real machine's.
// This catches a line that is pasted from a tutorial. It is no sandbox: a program can make up a path.
import { basename } from "node:path";
import { type Readable, Transform } from "node:stream";
import { Misuse } from "../../host/refusal.ts";
import { kernelPathOf } from "../kernel-paths.ts";

/** These open no file of the real machine that their arguments name. */
const TEXT_ONLY = /^(kmod|kmodts|echo|printf|tr|basename|dirname)$/;
/** A call of one of those, in a script. */
const TEXT_ONLY_CALL = /(?<=^|[\s;&|(`'"])(kmod|kmodts|echo|printf)\s[^;&|<>`(\n]*/g;
/** These run the program that their arguments go on to name. */
const WRAPPERS = /^(xargs|env|nice|nohup|timeout|stdbuf|busybox|doas|sudo|run)$/;
/** These take paths or commands from their input. */
const INTERPRETERS = /^(xargs|(ba|da|z|k|a)?sh)$/;

/** Programs whose first operand is a pattern, each with its options that take a value. */
const PATTERN_FIRST: [program: RegExp, valued: RegExp][] = [
  [/^([ef]?grep|rg)$/, /^-[ABCmdD]$/],
  [/^[gmn]?awk$/, /^-[Fv]$/],
  [/^(sed|jq)$/, /^-l$/],
];
/** Where a script of sed or awk opens a file, or runs a command. */
const OPENED_BY_SCRIPT = /(?:(?:^|[\s;{}/\d$gp])[wWrRe]\s+|[<>|]\s*"|system\s*\(\s*")([^\n"]*)/g;

/** The arguments that could be files, where a pattern such as `/dev/` is not one. */
function withoutPatterns(program: string, args: readonly string[]): readonly string[] {
  const valued = PATTERN_FIRST.find(([name]) => name.test(program))?.[1];
  if (!valued) return args;
  const isOption = /^-[a-zA-Z]*[ef]$|^--(regexp|expression|file)\b/;
  let wanted = program === "jq" || !args.some((word) => isOption.test(word));
  return args.flatMap((word, index) => {
    const previous = args[index - 1] ?? "";
    const isOperand = !word.startsWith("-") && !valued.test(previous);
    const isNamed = /^(-[a-zA-Z]*e|--regexp|--expression)$/.test(previous);
    if (!(wanted && isOperand) && !isNamed && !/^--(regexp|expression)=/.test(word)) return word;
    wanted = false;
    if (!/sed|awk/.test(program)) return [];
    return Array.from(word.matchAll(OPENED_BY_SCRIPT), ([, path = ""]) => path);
  });
}

/** Each path that an argument may hold: `of=PATH`, `-oPATH`, or one in a script. */
function pathsIn(text: string): string[] {
  const words = text.replace(TEXT_ONLY_CALL, "").split(/[\s\0=,:;<>|&'"`(){}]+/);
  return words.map((word) => word.replace(/^-[\w-]*/, "")).filter(Boolean);
}

function refuseAny(program: string, texts: readonly string[], cwd: string): void {
  for (const word of texts.flatMap(pathsIn)) {
    const path = kernelPathOf(word, cwd);
    if (path === undefined) continue;
    const advice = `For the emulated one, use \`> ${path}\`, \`| tee ${path}\` or \`cat ${path} |\``;
    throw new Misuse(`${program} would be given your real machine's ${path}. ${advice}`);
  }
}

/** The programs that a command runs, outermost first, up to one that takes only text. */
function partThatOpensFiles(argv: readonly string[]): readonly string[] {
  const names = argv.map((word) => basename(word));
  const end = names.findIndex((name) => TEXT_ONLY.test(name));
  return end === 0 || (end > 0 && WRAPPERS.test(names[0] ?? "")) ? argv.slice(0, end) : argv;
}

/** It throws a Refusal if a real program is to be given a path of the kernel's. */
export function refuseKernelPaths(argv: readonly string[], cwd: string): void {
  const [program = "", ...args] = partThatOpensFiles(argv);
  refuseAny(program, withoutPatterns(basename(program), args), cwd);
}

/** The input for a real program. If that acts on its input, a line with a kernel's path is an error. */
export function screenInput(argv: readonly string[], source: Readable, cwd: string): Readable {
  const names = argv.map((word) => basename(word));
  const program = (WRAPPERS.test(names[0] ?? "") ? names : names.slice(0, 1)).find((name) =>
    INTERPRETERS.test(name),
  );
  const operands = argv
    .slice(names.indexOf(program ?? "") + 1)
    .filter((word) => !/^(-|\d+$)/.test(word));
  const onlyPrints = program === "xargs" && operands.length === 0;
  const hasScript = program !== "xargs" && !argv.includes("-s") && operands.length > 0;
  const takesText = partThatOpensFiles(argv).length < argv.length;
  if (!program || onlyPrints || hasScript || takesText) return source;

  let held = Buffer.alloc(0);
  function pass(length: number, done: (error?: Error | null, lines?: Buffer) => void): void {
    const lines = held.subarray(0, length);
    held = held.subarray(length);
    try {
      refuseAny(program as string, [lines.toString()], cwd);
    } catch (error) {
      done(error as Error);
      return;
    }
    done(null, lines);
  }
  return source.pipe(
    new Transform({
      transform(chunk, _, done) {
        held = Buffer.concat([held, chunk]);
        pass(Math.max(held.lastIndexOf("\n"), held.lastIndexOf(0)) + 1, done);
      },
      flush: (done) => pass(held.length, done),
    }),
  );
}
