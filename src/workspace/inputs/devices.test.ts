import { describe, expect, it } from 'vitest';
import { dumpsys, DUMPSYS, packageBlock, stacks } from '../../../test/dumps';
import { manifest, uses } from '../../../test/fixtures';
import { readText } from '../../formats/intake/readText';
import { inspectInputs } from '../capture/inspectInputs';
import { evaluate } from '../results/evaluate';
import { store } from '../stored/format';
import { readStored } from '../stored/readStored';
import { addInputs } from './addInputs';
import { anyClashIn, deviceClashIn } from './devices';

const read = (files) => Object.entries(files).map(([path, text]) => readText(path, text));
const one = (name, uid) => `Packages:\n${packageBlock(name, uid)}`;
const list = (...uids) =>
  uids.map((uid, index) => `a.p${index} ${uid} 0 /data/data/a.p${index} default none\n`).join('');
const anr = (build) => stacks().replace('\n\n', `\nBuild fingerprint: '${build}'\n\n`);
const props = (build) => `ro.build.version.sdk=33\nro.build.fingerprint=${build}\n`;
const OTHER = dumpsys(packageBlock('org.example.other', 10020)).replace('sdkVersion=29', 'sdkVersion=28');

it.each([
  [DUMPSYS, OTHER, /Android 10, the other Android 9/],
  [DUMPSYS, DUMPSYS.replace('b4addb29', '1234'), /different keys/],
  [DUMPSYS, one('c.d', 10100).replace('userId', 'appId'), /Android 14 or newer/],
  [one('a.b', 10100), one('c.d', 10100), /uid 10100 is a\.b in one and c\.d/],
  [list(10001, 10002, 10003), list(10004, 10005, 10006), /a\.p0 has uid 10001 in one and 10004/],
  [props('one/a:13/X'), props('two/b:13/Y'), /one\/a:13\/X, the other two\/b/],
])('tells two devices apart: %#', (first, second, reason) => {
  expect(deviceClashIn(read({ first, second })).reason).toMatch(reason);
});

it.each([
  ['a dump and one of its packages', { a: DUMPSYS, b: one('org.example.camera', 10020) }],
  ['two packages of one phone', { a: one('a.b', 10100), b: one('c.d', 10101) }],
  ['lists before and after an app is installed anew', { a: list(10001, 10002, 10003), b: list(10001, 10002, 10009) }],
  [
    'a system and its older vendor',
    { 'system/build.prop': 'ro.build.version.sdk=33', 'vendor/build.prop': 'ro.build.version.sdk=30' },
  ],
])('takes for one device %s', (_, files) => {
  expect(deviceClashIn(read(files))).toBeUndefined();
});

describe('an ANR', () => {
  it.each([
    ['4.4.2', 19],
    ['8.1.0', 27],
    ['12', 31],
    ['13', 33],
    ['17', 36],
  ])('of Android %s sets the release to API %i', async (version, api) => {
    expect((await evaluate({ inputs: read({ anr: anr(`a/b/c:${version}/X`) }), actions: [] })).api).toBe(api);
  });

  it.each([
    ['another ANR', anr('a/b/c:14/X'), 33, [33, 34]],
    ["another device's packages", DUMPSYS, 29, [33]],
  ])(
    'stands beside %s in the app, with its own release, and is a clash for the command line',
    async (_, first, api, ofCaptures) => {
      const inputs = read({ first, second: anr('d/e/f:13/Y') });
      const lead = await inspectInputs(inputs);
      expect(deviceClashIn(inputs)).toBeUndefined();
      expect(anyClashIn(inputs).paths.toSorted()).toEqual(['first', 'second']);
      expect((await evaluate({ inputs, actions: [] })).api).toBe(api);
      expect([lead, ...lead.otherMoments].map((each) => each.api)).toEqual(ofCaptures);
      expect(lead.processes.map(({ packageName }) => packageName)).toEqual([null, null]);
    },
  );
});

describe('a workspace with two devices', () => {
  const inputs = read({
    'old/dump': DUMPSYS,
    'new/dump': OTHER,
    'new/etc/platform.xml': '<permissions><group gid="log"/></permissions>',
    'AndroidManifest.xml': manifest('a.b', uses('INTERNET')),
  });

  it('opens with all its files, uses the first device, and says so', async () => {
    const restored = readStored(JSON.stringify(store({ inputs, actions: [] }, {})));
    const { packages, findings, globalGroups } = await evaluate(restored);
    expect(restored.inputs).toHaveLength(4);
    expect(packages.map(({ name }) => name)).toEqual(['a.b', 'android', 'org.example.camera', 'org.example.media']);
    expect(globalGroups).toEqual([]);
    expect(findings.find(({ code }) => code === 'two-devices').message).toMatch(/old\/dump and new\/dump/);
  });

  it("does not let the second's file replace the first's namesake", () => {
    expect(addInputs(read({ 'dump.txt': DUMPSYS }), read({ 'dump.txt': OTHER }))).toHaveLength(2);
  });
});
