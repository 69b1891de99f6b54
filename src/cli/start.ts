#!/usr/bin/env node
// The executable. Compiling the program would take longer than most answers do, so V8's bytecode is kept beside it.
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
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

const SMALL_FILE_BYTES = 16 * 1024;

function isLarge(path: string): boolean {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats !== undefined && (stats.isDirectory() || stats.size > SMALL_FILE_BYTES);
  } catch {
    return false;
  }
}

// Node 20 optimises whatever has run for a moment, which costs a run of under a second more than it gains. Other versions
// lack the flag, and a run on small files is over before it would have repaid setting it.
const isPatient = process.versions.v8.startsWith('11.3.') && process.argv.slice(3, 9).some(isLarge);
if (isPatient) process.getBuiltinModule('node:v8').setFlagsFromString('--interrupt-budget=1000000');

// Bytecode covers the functions that have run, and those differ by command. It is tied to V8's flags too.
const command = /^[a-z]+$/.exec(process.argv[2] ?? '')?.[0] ?? 'help';
const cacheFolder = join(
  __dirname,
  'cache',
  `${process.version}-${process.arch}-${command}${isPatient ? '-large' : ''}`,
);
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
