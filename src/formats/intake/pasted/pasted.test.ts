import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { DUMPSYS, stacks } from '../../../../test/dumps';
import { manifest, uses } from '../../../../test/fixtures';
import { readBytes } from '../../../../test/open';
import { openFile } from '../openFile';

const MANIFEST = `${manifest('a.b', `${uses('INTERNET', 'CAMERA')}\n  <application>\n\n    <service android:name=".Sync" />\n  </application>`).trim()}`;
const SAMPLES = {
  MANIFEST,
  DUMPSYS,
  stacks: stacks(),
  list: 'a.b 10001 0 /data/data/a.b default 3003\nc.d 10002 0 /data/data/c.d default none',
};

const PREFIXES = {
  'cat -n': (n) => `${String(n).padStart(6)}\t`,
  'an editor': (n) => `${String(n).padStart(3)} | `,
  'grep -n': (n) => `${n}:`,
  'grep -rn -C': (n) => (n % 3 ? `app/src-2/File.xml-${n}-` : `app/src-2/File.xml:${n}:`),
  'a quotation': () => '> > ',
  logcat: (n) => `12-21 10:00:00.${100 + n}  1500  1520 I dump    : `,
  'brief logcat': () => 'D/dump    ( 1500): ',
  'Android Studio': () => '2024-12-21 10:00:00.123  1500-1520  dump                    a.b                  D  ',
  'GitHub Actions': (n) => `build\tShow it\t2024-12-21T10:00:00.${1000000 + n}Z `,
  Jenkins: () => '[10:00:00] ',
  'a quoted cat -n in CI': (n) => `> 2024-12-21T10:00:00.1Z ${String(n).padStart(6)}\t`,
};
const prefixed = (text, prefix) =>
  text
    .split('\n')
    .map((line, index) => prefix(index + 1) + line)
    .join('\n');

describe.each(Object.entries(SAMPLES))('%s', (_, text) => {
  it.each(Object.entries(PREFIXES))('reads the same, on the same lines, after %s', async (__, prefix) => {
    const [plain, pasted] = [await readBytes('f', text), await readBytes('f', prefixed(text, prefix))];
    expect(pasted).toMatchObject({ label: plain.label, warnings: [] });
    expect(pasted.content).toEqual(plain.content);
  });
});

it('learns a prefix of no known tool from the opening line', async () => {
  const pasted = await readBytes(
    'f',
    prefixed(MANIFEST, (n) => `[job ${n * 7}] out: `),
  );
  expect(pasted.content).toEqual((await readBytes('f', MANIFEST)).content);
});

it("leaves out another tag's lines, and the log after the manifest", async () => {
  const other = '12-21 10:00:00.100   900   900 W radio   : <signal> & more';
  const lines = prefixed(MANIFEST, PREFIXES.logcat).split('\n');
  const { content } = await readBytes('f', [other, ...lines.toSpliced(2, 0, other), other].join('\n'));
  expect(content.manifest).toMatchObject({ packageName: 'a.b', components: [{ name: '.Sync' }] });
});

it('reads what grep found of a manifest, and says that lines are missing', async () => {
  const found = prefixed(MANIFEST, PREFIXES['grep -n'])
    .split('\n')
    .filter((line) => /<(manifest|uses-p|service)/.test(line));
  const { content, warnings } = await readBytes('f', found.join('\n'));
  expect(content.manifest).toMatchObject({ packageName: 'a.b', requests: [{}, {}], components: [{ name: '.Sync' }] });
  expect(warnings[0].cause).toMatch(/missing/);
});

it('does not take the numbers of a service list for line numbers', async () => {
  expect((await readBytes('f', '0\tphone: [a.IPhone]\n1\twifi: [a.IWifi]\n')).content.capture).toBe('2 services');
});

it('warns of a guessed encoding, where more than a comment depends on it', async () => {
  const file = await readBytes(
    'f',
    iconv.encode('drwxrwx--x 2 system system 4096 2019-02-12 20:21 /data/Документы\n', 'win1251'),
  );
  expect(file.content.entries[0].path).toBe('/data/Документы');
  expect(file.warnings[0].cause).toMatch(/windows-1251, which is a guess/);
});

describe('a diff', () => {
  const head = (name) => `diff --git a/${name} b/${name}\nindex 1..2 100644\n--- a/${name}\n+++ b/${name}\n`;
  const open = (text) => openFile({ path: 'change', blob: new Blob([text]) });
  const named = (entries) =>
    entries.map(({ name, source }) => `${name.replace('android.permission.', '')}:${source.line}`);

  it('is two sides of each file that is read, on the lines of the diff', async () => {
    const [{ file, oldSide }, ...rest] = await open(`${head('app/AndroidManifest.xml')}@@ -3,3 +3,3 @@
     android:versionCode="2">
-${uses('INTERNET').trim()}
+${uses('CAMERA').trim()}
     <!-- ${uses('NFC').trim()}
@@ -20,4 +20,5 @@
         </activity>
         <service android:name=".Sync"
-            android:exported="false"
+            android:exported="true"
${head('README.md')}@@ -1 +1 @@
-Old
+New
`);
    const [before, after] = [oldSide[0].content.manifest, file.content.manifest];
    expect([rest, file.path]).toEqual([[], 'change/app/AndroidManifest.xml']);
    expect([named(before.requests), named(after.requests)]).toEqual([['INTERNET:7'], ['CAMERA:8']]);
    expect([before, after].map(({ components }) => components[0].exported)).toEqual(['false', 'true']);
  });

  it('says so when a change lies in an element whose start is not shown', async () => {
    const [{ file }] = await open(
      `${head('AndroidManifest.xml')}@@ -9,2 +9,2 @@\n-  android:exported="false" />\n+  android:exported="true" />\n`,
    );
    expect(file.warnings[0].cause).toMatch(/line 6 .* not counted/);
  });

  it('may be just the changed lines', async () => {
    const [{ file, oldSide }] = await open(`- ${uses('INTERNET').trim()}\n+ ${uses('CAMERA').trim()}\n`);
    expect([oldSide[0], file].map(({ content }) => named(content.manifest.requests))).toEqual([
      ['INTERNET:1'],
      ['CAMERA:2'],
    ]);
  });

  it('may be of a platform file', async () => {
    const [{ file, oldSide }] = await open(
      `${head('etc/platform.xml')}@@ -9,3 +9,4 @@\n <permission name="a.P" >\n   <group gid="inet" />\n+  <group gid="log" />\n`,
    );
    expect([oldSide[0], file].map(({ content }) => content.config.mappings[0].groups.length)).toEqual([1, 2]);
  });
});
