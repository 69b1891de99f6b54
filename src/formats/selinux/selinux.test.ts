import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bytesOf } from '../../../test/binary';
import { openBytes } from '../../../test/open';
import { compiled, POLICY_FILES } from '../../../test/policy';
import { readText } from '../intake/readText';
import { pathMatcher } from './pathPattern';
import { readPolicy } from './readPolicy';

const ioctlRules = (policy) => policy.classes.get('chr_file').rules.filter(({ ioctls }) => ioctls);

it.each([26, 27, 28, 29, 30, 31, 32, 33])('reads a policy of version %i to its end', (version) => {
  const policy = readPolicy(compiled(`version-${version}`));
  const tuner = policy.values.get('old_tuner_device');
  expect(policy.memberships[tuner].map((value) => policy.names[value]).sort()).toEqual([
    'dev_type',
    'mlstrustedobject',
    'tuner_device',
  ]);
  expect([...policy.permissive].map((value) => policy.names[value])).toEqual(['lab_app']);
  expect(policy.genfs.get('proc')).toContainEqual({ path: '/trusted', context: 'u:object_r:proc:s0-s0:c0.c1023' });
  expect(ioctlRules(policy)).toHaveLength(version >= 30 ? 2 : 0);
});

it('reads Android 6’s ioctl rules, which lack a byte', () => {
  const modern = compiled('version-30');
  const rules = ioctlRules(readPolicy(modern));
  const old = rules
    .map(({ ioctls }) => ioctls.bits.byteOffset - 2)
    .sort((a, b) => b - a)
    .reduce(
      (bytes, form) => bytesOf(bytes.subarray(0, form - 1), [bytes[form] === 2 ? 0x10 : 1], bytes.subarray(form + 1)),
      modern,
    );
  expect(old).toHaveLength(modern.length - 2);
  expect(ioctlRules(readPolicy(old))).toEqual(rules);
});

it('says what is wrong with a cut policy, and with one of another version', async () => {
  const bytes = compiled('version-30');
  expect((await openBytes('p', bytes.subarray(0, bytes.length - 9)))[0].problem.cause).toMatch(/cut short/);
  expect((await openBytes('p', bytes.with(16, 24)))[0].problem.cause).toMatch(/version 24.*26 to 33/);
});

it('reads a compiled file_contexts as its lines', async () => {
  const [{ text, content }] = await openBytes('file_contexts.bin', compiled('file_contexts.bin'));
  const lines = (all) => all.trim().replace(/ +/g, ' ').split('\n').sort();
  expect([content.part, lines(text)]).toEqual(['file', lines(POLICY_FILES.plat_file_contexts)]);
});

it.each([
  ['file', POLICY_FILES.plat_file_contexts],
  ['service', `${'# a comment\n'.repeat(900)}${POLICY_FILES.plat_service_contexts}`],
  ['hwservice', 'a.b::IRadio u:object_r:hal_radio_hwservice:s0\n'],
  ['seapp', `neverallow user=_app domain=kernel\n${POLICY_FILES.plat_seapp_contexts}`],
  ['signers', POLICY_FILES['plat_mac_permissions.xml']],
  ['other', 'ro.radio u:object_r:radio_prop:s0 exact string\n'],
  ['other', '#line 1 "system/sepolicy/flagging/te_macros"\n# nothing\n'],
])('knows a %s file by its content', (part, text) => {
  expect(readText('x', text)).toMatchObject({ content: { kind: 'selinux', part }, warnings: [] });
});

it('points at a line that gives no label', () => {
  expect(readText('x', `${POLICY_FILES.plat_file_contexts}/dev/lost\n`).warnings).toMatchObject([{ line: 8 }]);
});

it.each([
  ['CIL', '(type radio)\n(allow radio self (file (read)))\n'],
  ['a .te file', 'type tuner_device, dev_type;\nallow radio tuner_device:chr_file rw_file_perms;\n'],
])('says which file to bring for %s', (what, text) => {
  const { cause, remedy } = readText('x', text).problem;
  expect([cause, remedy]).toEqual([expect.stringContaining(what), expect.stringContaining('precompiled_sepolicy')]);
});

it('matches paths as a regular expression does', () => {
  const atom = fc.constantFrom('a', '/', '.', '[^/]', '\\d', '\\.', '(a|1/)', '(/.*)', '(?:a+1)', '[0-9a]');
  const piece = fc.oneof(
    fc.tuple(atom, fc.constantFrom('', '', '*', '+', '?', '{2}', '{0,2}', '+?')).map((parts) => parts.join('')),
    fc.constantFrom('\\b', '|', '(?!a)'),
  );
  fc.assert(
    fc.property(
      fc.array(piece, { maxLength: 4 }),
      fc.string({ unit: fc.constantFrom(...'a1/.'), maxLength: 5 }),
      (pieces, path) => {
        expect(pathMatcher(pieces.join(''))(path)).toBe(new RegExp(`^${pieces.join('')}$`).test(path));
      },
    ),
    { numRuns: 1500 },
  );
});

it('ends on a pattern that would backtrack for ever', () => {
  expect(pathMatcher('/((a+)+)+b')(`/${'a'.repeat(60)}`)).toBe(false);
});
