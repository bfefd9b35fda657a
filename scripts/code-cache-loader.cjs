// Starts a bundle with V8's code cache, which saves parsing and compiling at each start. The build copies this to dist/.
'use strict';
const { existsSync, readFileSync } = require('node:fs');
const nodeModule = require('node:module');
const { basename, dirname, join } = require('node:path');
const { Script } = require('node:vm');

/** A code cache suits only the Node that wrote it. */
const CACHE_NAME = join('code-cache', `${process.version}-${process.platform}-${process.arch}`);
const modules = new Map();

/** @param {string} file @param {string} source @param {Buffer} [cachedData] @returns {Script} */
function compile(file, source, cachedData) {
  const wrapped = `(function (exports, require, module, __filename) {${source}\n})`;
  return new Script(wrapped, { filename: file, cachedData });
}

/** `require` for bundles. Node's own takes no code cache before version 22. @param {string} file */
function load(file) {
  if (modules.has(file)) return modules.get(file).exports;
  const cache = join(__dirname, CACHE_NAME, basename(file));
  const script = compile(
    file,
    readFileSync(file, 'utf8'),
    existsSync(cache) ? readFileSync(cache) : undefined,
  );
  const loaded = { exports: {} };
  modules.set(file, loaded);
  const requireHere = (name) => (name.startsWith('.') ? load(join(dirname(file), name)) : require(name));
  script.runInThisContext()(loaded.exports, requireHere, loaded, file);
  return loaded.exports;
}

/** Returns the bundle's exports. @param {string} name Its path in dist/. */
function start(name) {
  if (existsSync(join(__dirname, CACHE_NAME))) return load(join(__dirname, name));
  nodeModule.enableCompileCache?.();
  return require(join(__dirname, name));
}

module.exports = { CACHE_NAME, compile, start };
