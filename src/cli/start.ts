#!/usr/bin/env node
// The executable. Compiling the program would take longer than most answers do, so V8's bytecode is kept beside it.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** The build puts the name of main.ts's chunk here. Chunks are named by their content, so no cache can be stale. */
declare const MAIN_CHUNK: string;

type Wrapped = (
  exports: object,
  require: (name: string) => unknown,
  module: object,
  filename: string,
  dirname: string,
) => void;

// Bytecode covers the functions that have run, and those differ by command.
const command = /^[a-z]+$/.exec(process.argv[2] ?? '')?.[0] ?? 'help';
const cacheFolder = join(__dirname, 'cache', `${process.version}-${process.arch}-${command}`);
const chunks = new Map<string, { script: Script; module: { exports: object } }>();
let isCacheWhole = true;

function cachedFor(name: string): Buffer | undefined {
  try {
    return readFileSync(join(cacheFolder, name));
  } catch {
    return undefined;
  }
}

function load(name: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Node's own modules, for the chunks
  if (!name.startsWith('./')) return require(name);
  const known = chunks.get(name);
  if (known) return known.module.exports;
  const [filename, cachedData, module] = [join(__dirname, name), cachedFor(name), { exports: {} }];
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData });
  isCacheWhole &&= cachedData !== undefined && !script.cachedDataRejected;
  chunks.set(name, { script, module });
  (script.runInThisContext() as Wrapped)(module.exports, load, module, filename, __dirname);
  return module.exports;
}

process.on('exit', (status) => {
  if (isCacheWhole || status !== 0) return;
  try {
    mkdirSync(cacheFolder, { recursive: true });
    for (const [name, { script }] of chunks) {
      // Another run may be reading it.
      const draft = join(cacheFolder, `${name}.${process.pid}`);
      writeFileSync(draft, script.createCachedData());
      renameSync(draft, join(cacheFolder, name));
    }
  } catch {
    // Where the package cannot be written to, each start compiles.
  }
});

load(MAIN_CHUNK);
