// Becomes dist/NAME.cjs, which runs NAME-bundle.cjs through V8's code cache and so need not compile
// it. V8 ignores a cache that was made by another version of Node, or under other flags.
const { readFileSync, writeFileSync } = require("node:fs");
const { Script } = require("node:vm");

const bundle = __filename.replace(/\.cjs$/, "-bundle.cjs");
const cache = __filename.replace(/\.cjs$/, "-bundle.cache");

function readCache() {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

const source = `(function (require, __filename) {${readFileSync(bundle, "utf8")}\n})`;
const script = new Script(source, { filename: bundle, cachedData: readCache() });
// The build gives the program some work first, so that the cache holds the functions that it uses.
if (process.env.KMOD_WRITE_CODE_CACHE) {
  process.on("exit", () => writeFileSync(cache, script.createCachedData()));
  process.on("SIGTERM", () => process.exit());
}
script.runInThisContext()(require, bundle);
