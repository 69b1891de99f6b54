// What a script may rely on in a build of the command line. To record a release:
// node test/released/commandLine.js build/sandglass.cjs > test/released/COMMIT/command-line.json
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const COMMANDS = ['open', 'report', 'diff', 'binder inspect', 'binder run', 'ota'];

// A path that starts with @ is in public/examples.
const RUNS = [
  'report @internet --json',
  'report @signed/radio.apk @wrong-partition @pasted-list/notes.txt --api 30 --json',
  'report @missing-exported --api 33 --json --runtime denied --allowlist log --user-build --target-sdk 31',
  'diff @review/before/widgets.xml @review/widgets.xml --with @review/vault.xml --format json --fail-on note --link https://example.org/',
  'diff @internet/AndroidManifest.xml @internet/AndroidManifest.xml --old-api 19 --api 30 --json',
  'diff @review/before/widgets.xml @review/widgets.xml --format sarif',
  'binder inspect @hang/state.txt @hang/stats.txt @hang/ps.txt --json',
  'binder inspect @trace/ftrace.txt --json',
  'ota @update/say-hello.zip --cert @update/releasekey.x509.pem --prop ro.product.device=demo --json',
];

/** Every field that is not null, as `packages[].uid: number`. */
function fieldsOf(value, path = '') {
  if (value === null) return [];
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, field]) => [`${path}.${key}`, ...fieldsOf(field, `${path}.${key}`)]);
}

const run = (executable, line) =>
  spawnSync(process.execPath, [executable, ...line.replaceAll('@', 'public/examples/').split(' ')], {
    encoding: 'utf8',
  });

export const flagsOf = (executable, command) =>
  run(executable, `${command} --help`).stdout.match(/(?<=^ +)--[\w-]+/gm) ?? [];

export function resultOf(executable, line) {
  const { status, stdout } = run(executable, line);
  const fields = [...new Set(fieldsOf(JSON.parse(stdout)))];
  return { status, fields: fields.filter((field) => !fields.some((other) => other.startsWith(`${field}:`))) };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const table = (keys, valueOf) => Object.fromEntries(keys.map((key) => [key, valueOf(process.argv[2], key)]));
  console.log(JSON.stringify({ flags: table(COMMANDS, flagsOf), runs: table(RUNS, resultOf) }));
}
