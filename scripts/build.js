// Builds dist/. `--no-types` leaves out dist/types, which takes most of the time.
//
//   launcher.cjs            what bin/kmod runs: the client alone
//   host.cjs, checker.cjs   the host and check's worker: each one script, with V8's code cache for it
//   local.js, index.js...   ES modules that share chunks: the other commands, and the entry points
//   headers.json            include/, indexed by name
import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const common = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };
const script = {
  ...common,
  format: "cjs",
  define: { "import.meta.url": "bundleUrl" },
  banner: {
    js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;',
  },
};

const CACHED_PROGRAMS = {
  host: "src/cli/host-main.ts",
  checker: "src/cli/checking/checker-main.ts",
};

/** The launcher needs the names in the table of commands, and none of their code. */
const leaveCommandsOut = {
  name: "leave-commands-out",
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/local\.ts$/ }, () => ({ path: "./local.js", external: true }));
    onResolve({ filter: /^\.\/commands\// }, ({ path }) => ({ path, external: true }));
  },
};

/** Each `*.worker.ts` is an entry point too, as dist/NAME.worker.js. */
function moduleEntries() {
  const workers = fs
    .readdirSync("src", { recursive: true })
    .filter((path) => path.endsWith(".worker.ts"));
  return ["index.ts", "legacy.ts", "testing.ts", "cli/local.ts", ...workers]
    .map((path) => join("src", path))
    .filter((path) => fs.existsSync(path));
}

/** The index of include/, as JSON. */
async function indexHeaders() {
  const entryPoints = ["src/loader/c/headers/indexer.ts"];
  const { outputFiles } = await build({ ...common, entryPoints, format: "esm", write: false });
  const code = Buffer.from(outputFiles[0].contents).toString("base64");
  const { indexDirectory } = await import(`data:text/javascript;base64,${code}`);
  return JSON.stringify(indexDirectory("include"));
}

async function bundle() {
  const headers = await indexHeaders();
  const results = await Promise.all([
    build({
      ...script,
      entryPoints: { launcher: "src/cli/launcher.ts" },
      outdir: "dist",
      outExtension: { ".js": ".cjs" },
      plugins: [leaveCommandsOut],
      write: false,
    }),
    build({
      ...script,
      entryPoints: CACHED_PROGRAMS,
      entryNames: "[name]-bundle",
      outdir: "dist",
      outExtension: { ".js": ".cjs" },
      supported: { "dynamic-import": false },
      external: ["ink", "react", "typescript"],
      minifyWhitespace: true,
      write: false,
    }),
    build({
      ...common,
      entryPoints: moduleEntries(),
      entryNames: "[name]",
      outdir: "dist",
      format: "esm",
      splitting: true,
      external: ["ink", "react", "typescript", "vitest"],
      // The CommonJS libraries in these chunks need it for Node's own modules.
      banner: {
        js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
      },
      write: false,
    }),
  ]);
  fs.mkdirSync("dist", { recursive: true });
  for (const entry of fs.readdirSync("dist", { withFileTypes: true })) {
    if (entry.isFile()) fs.rmSync(join("dist", entry.name));
  }
  for (const { path, contents } of results.flatMap(({ outputFiles }) => outputFiles)) {
    fs.writeFileSync(path, contents);
  }
  for (const name of Object.keys(CACHED_PROGRAMS)) {
    fs.copyFileSync("scripts/cached-program.cjs", `dist/${name}.cjs`);
  }
  const hash = createHash("sha256").update(fs.readFileSync("dist/host-bundle.cjs"));
  fs.writeFileSync("dist/headers.json", headers);
  fs.writeFileSync("dist/build-id", hash.update(headers).digest("hex").slice(0, 16));
}

async function writeCodeCaches() {
  const home = fs.mkdtempSync(join(tmpdir(), "kmod-build-"));
  const env = { ...process.env, KMOD_HOME: home, KMOD_WRITE_CODE_CACHE: "1" };
  const host = spawn(process.execPath, [join(process.cwd(), "dist/host.cjs")], {
    cwd: home,
    env,
    stdio: ["ignore", "ignore", "inherit"],
  });
  const exited = once(host, "exit");
  const kmod = (...argv) => execFileSync(process.execPath, ["bin/kmod", ...argv], { env });
  try {
    while (host.exitCode === null && !fs.existsSync(join(home, "socket"))) await setTimeout(5);
    kmod("modprobe", "mailbox");
    kmod("write", "/dev/mailbox", "hello");
    kmod("halt");
    kmod("check", "--steps", "500", "modules/mailbox.ts");
  } finally {
    if (fs.existsSync(join(home, "socket"))) host.kill();
    await exited;
    fs.rmSync(home, { recursive: true });
  }
  // A host makes its files private, but this one is for every user of the installation.
  fs.chmodSync("dist/host-bundle.cache", 0o644);
}

function writeTypes() {
  fs.rmSync("dist/types", { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--noCheck"], { stdio: "inherit" });
}

/** What `kmod explain` answers from. */
async function writeReference() {
  const { buildReference } = await import("./reference/reference.js");
  fs.writeFileSync("dist/types/reference.json", JSON.stringify(await buildReference()));
}

await bundle();
// kmod works without the caches, so a machine that cannot run a host just now can still build.
await writeCodeCaches().catch((error) => console.error(`No code cache: ${error.message}`));
if (!process.argv.includes("--no-types")) {
  writeTypes();
  await writeReference();
}
