#!/usr/bin/env node
// Starting is most of a small run. So the CLI is one CommonJS script, compiled with the code cache that the build left.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/cli.cjs");
const CODE_CACHE = join(__dirname, "../dist/cli.cache");

/** V8 passes over a cache from another version of itself, and compiles as usual. */
function readCodeCache() {
  try {
    return readFileSync(CODE_CACHE);
  } catch {
    return undefined;
  }
}

const script = new Script(readFileSync(BUNDLE, "latin1"), { filename: BUNDLE, cachedData: readCodeCache() });
script.runInThisContext()(require, (url) => import(url));

// For the build, which makes the cache.
module.exports = { CODE_CACHE, script };
