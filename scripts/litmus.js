// Holds `kmod check` to the litmus tests of Linux's memory model.
//
//   npm run build
//   node scripts/litmus.js PATH-OF-LINUX-SOURCE [--seed 1] [--steps N] [--only TEXT] [--keep DIRECTORY]
//
// Each test becomes a C module whose init starts the threads, waits for them, and warns of the
// outcome. It fails if check reaches one that is marked Never, or misses one that it should reach.
// `--keep` saves the modules, which hold Linux's code and so do not belong in this repository.
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

/** These need a store to be reordered, which is not modelled. */
const OUT_OF_REACH = ["LB+poonceonces", "S+poonceonces"];
const KMOD = fileURLToPath(new URL("../bin/kmod", import.meta.url));
const HEADERS = ["completion", "kthread", "module", "rcupdate", "spinlock"];
const THREAD = /^P(\d+)\(([^)]*)\)[^{]*\{(.*?)^\}/gms;

function parse(text) {
  const code = text.replace(/\(\*\s.*?\*\)/gs, "");
  const threads = [...code.matchAll(THREAD)].map(([, id, parameters, body]) => ({
    id,
    parameters: parameters.split(",").map((each) => /^\s*(.*)\*(\w+)\s*$/.exec(each).slice(1)),
    body,
  }));
  return {
    expected: /Result: (\w+)/.exec(text)[1],
    pointers: [.../\{(.*?)\}/s.exec(code)[1].matchAll(/(\w+)=([a-z]\w*)/g)],
    threads,
    terms: [.../^exists(.*)/ms.exec(code)[1].matchAll(/(?:(\d+):)?(\w+)=(\w+)/g)],
  };
}

/** A thread leaves each register that the outcome names in a variable of its own. */
function threadOf({ id, parameters, body }, terms) {
  const registers = terms.filter(([, thread]) => thread === id).map(([, , name]) => name);
  return `${registers.map((name) => `static long p${id}_${name};`).join("\n")}

static void P${id}(${parameters.map(([type, name]) => `${type}*${name}`).join(", ")})
{${body}${registers.map((name) => `\tp${id}_${name} = (long)${name};\n`).join("")}}

static int thread${id}(void *unused)
{
	P${id}(${parameters.map(([, name]) => `&${name}`).join(", ")});
	kthread_complete_and_exit(&done, 0);
}
`;
}

function moduleOf({ pointers, threads, terms }) {
  const types = new Map(pointers.map(([, , target]) => [target, "int "]));
  for (const [type, name] of threads.flatMap(({ parameters }) => parameters)) types.set(name, type);
  const variables = [...types].map(([name, type]) => {
    const target = pointers.find(([, pointer]) => pointer === name)?.[2];
    if (type.startsWith("spinlock_t")) return `static DEFINE_SPINLOCK(${name});`;
    return `static ${type}${name}${target ? ` = &${target}` : ""};`;
  });
  const outcome = terms.map(([, thread, name, value]) => {
    const wanted = types.has(value) ? `(long)&${value}` : value;
    return `${thread ? `p${thread}_${name}` : name} == ${wanted}`;
  });
  const starts = threads.map(
    ({ id }) => `\tstarted += !IS_ERR(kthread_run(thread${id}, NULL, "P${id}"));`,
  );
  return `${HEADERS.map((name) => `#include <linux/${name}.h>`).join("\n")}

static DECLARE_COMPLETION(done);
${variables.join("\n")}
${threads.map((thread) => threadOf(thread, terms)).join("\n")}
static int __init litmus_init(void)
{
	int started = 0;

${starts.join("\n")}
	for (int i = 0; i < started; i++)
		wait_for_completion(&done);
	WARN_ON(started == ${threads.length} && ${outcome.join(" && ")});
	return 0;
}

static void __exit litmus_exit(void)
{
}

module_init(litmus_init);
module_exit(litmus_exit);
MODULE_LICENSE("GPL");
`;
}

const text = { type: "string" };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seed: text, steps: text, only: text, keep: text },
});
const folder = join(positionals[0] ?? "", "tools/memory-model/litmus-tests");
if (!existsSync(folder)) {
  console.error(`there is no ${folder}: name the top folder of Linux's source`);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), "kmod-litmus-"));
const directory = values.keep ?? scratch;
mkdirSync(directory, { recursive: true });
const tests = readdirSync(folder)
  .filter((file) => file.endsWith(".litmus") && file.includes(values.only ?? ""))
  .sort()
  .map((file, index) => {
    const test = parse(readFileSync(join(folder, file), "utf8"));
    const name = file.replace(/\.litmus$/, "");
    const module = `${name.replace(/\W/g, "_").slice(0, 40)}_${index}.c`;
    writeFileSync(join(directory, module), moduleOf(test));
    return { name, module, expected: test.expected };
  });

const flags = ["seed", "steps"].flatMap((flag) =>
  values[flag] ? [`--${flag}`, values[flag]] : [],
);
const { stdout, stderr } = spawnSync(
  process.execPath,
  [KMOD, "check", "--json", "--replays", scratch, ...flags, ...tests.map(({ module }) => module)],
  { cwd: directory, encoding: "utf8", maxBuffer: 2 ** 28 },
);
rmSync(scratch, { recursive: true });
if (!stdout) {
  console.error(stderr);
  process.exit(2);
}

const { findings, modules } = JSON.parse(stdout);
const tally = { Never: { reached: 0, all: 0 }, Sometimes: { reached: 0, all: 0 } };
for (const { name, module, expected } of tests) {
  const { verdict, runs } = modules.find(({ file }) => file === module);
  const own = findings.filter(({ sites }) => sites[0]?.file === module);
  const reached = own.some(({ kind }) => kind === "kernel-warning");
  const others = own.map(({ kind }) => kind).filter((kind) => kind !== "kernel-warning");
  const ran = verdict === (reached ? "failed" : "passed") && others.length === 0;
  const right = ran && reached === (expected === "Sometimes" && !OUT_OF_REACH.includes(name));
  tally[expected].all++;
  tally[expected].reached += Number(reached);
  if (!right) process.exitCode = 1;
  const outcome = `${reached ? "reached" : "not reached"} in ${runs} runs`;
  console.log(
    right ? "ok  " : "FAIL",
    `${name}: ${expected}, ${outcome}`,
    ...(ran ? [] : [verdict, ...others]),
  );
}
for (const [expected, { reached, all }] of Object.entries(tally)) {
  console.log(`${expected}: ${reached} of ${all} reached`);
}
