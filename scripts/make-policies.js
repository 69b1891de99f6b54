// Compiles the tests' policy in each version, and its file_contexts. Needs checkpolicy and sefcontext_compile.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

const FOLDER = 'test/policy';
const scratch = mkdtempSync(join(tmpdir(), 'policy-'));
const [source, compiled] = [join(scratch, 'policy.conf'), join(scratch, 'out')];
const keep = (name) => writeFileSync(join(FOLDER, `${name}.gz`), gzipSync(readFileSync(compiled), { level: 9 }));

function compile(name, version, gains = '') {
  const text = readFileSync(join(FOLDER, 'policy.conf'), 'utf8')
    .replace('CATEGORIES', Array.from({ length: 1024 }, (_, index) => `category c${index};`).join('\n'))
    .replace(
      'IOCTLS',
      version >= 30 ? 'allowxperm tuner_app tuner_device:chr_file ioctl { 0x5601 0x7700-0x77ff };' : '',
    )
    .replace('GAINS', gains);
  writeFileSync(source, text);
  execFileSync('checkpolicy', ['-M', '-c', String(version), '-o', compiled, source]);
  keep(name);
}

for (let version = 26; version <= 33; version++) compile(`version-${version}`, version);
compile('wider', 30, 'allow untrusted_app dial_device:chr_file { read open };\npermissive tuner_app;');
execFileSync('sefcontext_compile', ['-o', compiled, join(FOLDER, 'file_contexts')]);
keep('file_contexts.bin');
rmSync(scratch, { recursive: true });
