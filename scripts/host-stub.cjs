// Becomes dist/host.cjs. It runs the host's bundle through V8's code cache, which saves a cold boot
// from compiling it. V8 ignores a cache that another version of Node made.
const { readFileSync, writeFileSync } = require("node:fs");
const { Script } = require("node:vm");

const bundle = `${__dirname}/host-bundle.cjs`;
const cache = `${__dirname}/host-bundle.cache`;

function readCache() {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

const source = `(function (require, __filename) {${readFileSync(bundle, "utf8")}\n})`;
const script = new Script(source, { filename: bundle, cachedData: readCache() });
// The build runs a few commands in such a host, so that the cache holds the functions that they use.
if (process.argv[2] === "--write-code-cache") {
  process.on("exit", () => writeFileSync(cache, script.createCachedData()));
}
script.runInThisContext()(require, bundle);
