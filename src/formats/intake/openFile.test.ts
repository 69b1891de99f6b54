import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { manifest, uses } from '../../../test/fixtures';
import { openBytes, readBytes } from '../../../test/open';
import { SAVED_AS, withoutSources } from '../../../test/savedAs';
import { LIMITS } from '../limits';
import { readText } from './readText';

const read = (bytes) => readBytes('no-hint', bytes);

const SAMPLES = {
  Manifest: `<?xml version="1.0" encoding="utf-8"?>\n<!-- NOTE -->\n${manifest('a.b', uses('INTERNET'))}`,
  'Manifest lines': `Add these: <!-- NOTE -->\n${uses('INTERNET', 'CAMERA')}\n`,
  'Package list': 'a.b 10001 0 /data/data/a.b default 3003,1015\nc.d 10002 1 /data/data/c.d platform none\n',
  'Platform configuration':
    '<!-- NOTE -->\n<permissions>\n<permission name="a.P">\n<group gid="inet"/>\n</permission>\n</permissions>\n',
  'File listing':
    '/data:\ntotal 8\ndrwxrwx--x 2 system system 4096 2019-02-12 20:21 app\nlrwxrwxrwx 1 root root 6 2019-02-12 20:21 a -> b\n',
  'Device nodes': '# NOTE\n/dev/one 0660 root radio\n/sys/two/* enable 0660 root input\n',
  'File owners and modes': 'system 0 0 755\nsystem/su 0 2000 6750 selabel=u:object_r:su:s0\n',
  'Device AIDs and files':
    '# NOTE\n[AID_VENDOR_ONE]\nvalue: 2901\n\n[vendor/bin/one]\nmode: 0755\nuser: AID_SYSTEM\ngroup: AID_VENDOR_ONE\n',
  Processes: 'Name:\tapp\nUid:\t10001\t10001\t10001\t10001\nGid:\t10001\t10001\t10001\t10001\nGroups:\t3003 9997 \n',
  'AID header': '/* NOTE */\n#define AID_ONE 8001\n#define AID_TWO (AID_ONE + 1)\n',
};

describe.each(Object.entries(SAMPLES))('%s', (label, text) => {
  it.each(Object.entries(SAVED_AS))('reads the same as %s', async (_, save) => {
    const [plain, saved] = await Promise.all([read(text), read(save(text))]);
    expect(saved).toMatchObject({ status: 'read', label, warnings: [] });
    expect(withoutSources(saved.content)).toEqual(withoutSources(plain.content));
  });

  it('ends in a result or a problem wherever it is cut or damaged', () => {
    fc.assert(
      fc.property(fc.nat(text.length), fc.nat(20), fc.string(), (at, length, junk) => {
        const file = readText('f', text.slice(0, at) + junk + text.slice(at + length));
        expect(file.status === 'read' ? file.content : file.problem.remedy).toBeTruthy();
      }),
    );
  });
});

describe('a file that cannot be read', () => {
  it.each([
    ['', /empty/],
    ['cat: /data/system/packages.list: No such file or directory\n', /shell's error/],
    ['Dear reader,\nthis is a letter.\n', /no kind/],
    [Buffer.from([1, 0, 0, 0, 0, 9, 0, 0, 7, 7]), /neither text nor/],
  ])('says what it is instead: %j', async (bytes, cause) => {
    expect((await read(bytes)).problem).toMatchObject({ file: 'no-hint', cause: expect.stringMatching(cause) });
  });

  it.each([
    ['<application>', 4, /<application>, opened on line 3, is still open/],
    ['<application android:label="R & D" />', 3, /does not start an entity/],
    ['<application android:label=Radio />', 3, /not well formed/],
  ])('names the line and cause of %s', (body, line, cause) => {
    expect(readText('m.xml', manifest('a.b', body)).problem).toMatchObject({
      line,
      cause: expect.stringMatching(cause),
    });
  });
});

it('passes over a README in a folder, though it quotes a request', async () => {
  expect(await openBytes('README', SAMPLES['Manifest lines'], true)).toEqual([]);
});

it.each([
  ['', /empty/],
  [`<!-- ${SAMPLES.Manifest.replace('-->', '')}`, /never closed/],
])('reports a manifest in a folder that is too damaged to be known: %#', async (text, cause) => {
  expect(await openBytes('a/AndroidManifest.xml', text, true)).toMatchObject([
    { status: 'broken', problem: { cause: expect.stringMatching(cause) } },
  ]);
});

it.each([
  ['lines', `binder state:\n${'x\n'.repeat(LIMITS.linesOfText)}`],
  ['nesting', manifest('a.b', '<a>'.repeat(LIMITS.nesting))],
])('refuses a text past the limit on %s', async (what, text) => {
  expect((await read(text)).problem.cause).toMatch(new RegExp(`${what}.* over the limit`));
});
