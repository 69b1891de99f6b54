import { describe, expect, it } from 'vitest';
import { device, deviceOf, inputsOf, opened } from '../../../test/device';
import { manifest, uses } from '../../../test/fixtures';
import { compiled, POLICY_FILES } from '../../../test/policy';
import { platformPatch } from '../../analysis/lab/platformPatch';
import { runScenario } from '../../simulation/binder/run/runScenario';
import { lookUp } from '../../simulation/binder/stories/lookUp';
import { openTo } from '../../simulation/files/openings';
import { store } from '../stored/format';
import { readStored } from '../stored/readStored';
import { answerQuery } from './answerQuery';
import { loadSelinux } from './loadSelinux';
import { policyChanges } from './policyChanges';
import { shrinkForLink } from './shrinkForLink';

const app = (name, body = '') => `${manifest(name, body)}\n`;
const APPS = { plain: app('org.plain'), tuner: app('org.tuner'), lab: app('org.lab.one') };
const signed = (file) => ({ type: 'set-app', file, changes: { signer: 'platform' } });
const withPolicy = (more = {}) => deviceOf(34, { ...POLICY_FILES, ...APPS, ...more }, signed('tuner'), signed('lab'));
const file = (who, access, path) => ({ kind: 'file', who, access, path });
const service = (who, name) => ({ kind: 'service', who, service: name });
const stopOf = ({ gates, decisive }) => gates[decisive];
const told = ({ why }) => why.map(({ text }) => text).join('\n');

describe('with a device’s policy', async () => {
  const { ask, query, workspace } = await withPolicy();

  it('says when the policy would refuse what the mode already does', async () => {
    const { ask: askStock } = await deviceOf(34, APPS);
    const reply = await askStock(file('org.tuner', 'read', '/dev/kmsg'));
    expect([stopOf(reply).kind, reply.sentence]).toEqual([
      'mode',
      expect.stringMatching(/SELinux would refuse too\.$/),
    ]);
    expect(reply.remedies.at(-1).snippet).toMatch(/^allow untrusted_app\w* kmsg_device:chr_file/);
  });

  it('passes the mode and then the policy, at each directory and at the file', async () => {
    const { verdict, gates, asker } = await ask(file('org.tuner', 'write', '/dev/radio0'));
    expect([verdict, asker.context]).toEqual(['granted', 'u:r:tuner_app:s0:c512,c768']);
    expect(gates.map(({ kind, place }) => `${kind} ${place}`)).toEqual(
      ['/', '/dev', '/dev/radio0'].flatMap((place) => [`mode ${place}`, `selinux ${place}`]),
    );
  });

  it('gives the line that is logged for a missing rule, and the rule', async () => {
    const reply = await ask(file('org.plain', 'write', '/dev/radio0'));
    expect(stopOf(reply).logged).toBe(
      'avc: denied { write } for comm="org.plain" name="radio0" scontext=u:r:untrusted_app:s0:c0,c256,c512,c768 tcontext=u:object_r:tuner_device:s0 tclass=chr_file permissive=0',
    );
    expect(reply.remedies[0].snippet).toBe('allow untrusted_app tuner_device:chr_file { write open };');
  });

  it('offers no allow rule for a constraint', async () => {
    const { sentence, remedies } = await ask(file('org.tuner', 'write', '/dev/dial'));
    expect(sentence).toMatch(/constraint/);
    expect(remedies.map(({ snippet }) => snippet)).toEqual(['typeattribute dial_device mlstrustedobject;']);
  });

  it('advises labelling what has the default label', async () => {
    const [{ snippet }] = (await ask(file('org.tuner', 'read', '/dev/knob'))).remedies;
    expect(snippet).toMatch(/^\/dev\/knob u:object_r:knob_device:s0$.*^allow tuner_app knob_device:chr_file/ms);
  });

  it('logs for a permissive domain and lets it through, and logs nothing under dontaudit', async () => {
    const lab = await ask(file('org.lab.one', 'read', '/dev/radio0'));
    expect([lab.verdict, lab.gates.at(-1).logged]).toEqual(['granted', expect.stringMatching(/permissive=1$/)]);
    expect(stopOf(await ask(file('org.plain', 'read', '/proc/stat')))).toMatchObject({
      detail: 'proc_stat',
      logged: undefined,
    });
  });

  it('uses the label that a listing shows, and says how it differs', async () => {
    const reply = await ask(file('org.tuner', 'read', '/dev/relabelled'));
    expect([reply.verdict, told(reply)]).toEqual(['granted', expect.stringContaining('would give device')]);
  });

  it.each([
    ['org.tuner', 'radio', 'granted', undefined],
    ['org.plain', 'radio', 'denied', 'call radiod'],
    ['org.tuner', 'hidden', 'denied', 'find hidden_service'],
    ['org.tuner', 'unheard', 'denied', 'find default_android_service'],
  ])('%s and the service %s: %s, in Ask and on the stage', async (who, name, verdict, stop) => {
    const reply = await ask(service(who, name));
    const gate = stopOf(reply);
    expect([reply.verdict, gate && `${gate.step} ${gate.detail}`]).toEqual([verdict, stop]);
    const { steps } = runScenario(lookUp('android-15', 10_000, name, await query('binderPolicy', who, name)));
    const shut = steps.filter((step) => step.gate?.isOpen === false).map(({ label }) => label);
    expect([...new Set(shut)]).toEqual(gate ? [`SELinux ${gate.step}: denied`] : []);
  });

  it('keeps the policy in saved work, and what the answer used in a link', async () => {
    const question = file('org.tuner', 'write', '/dev/dial');
    const { sentence } = await ask(question);
    const saved = store(workspace, { question });
    const shared = await shrinkForLink(saved);
    expect(JSON.stringify(shared).length).toBeLessThan(JSON.stringify(saved).length / 3);
    for (const stored of [saved, shared])
      expect((await (await opened(readStored(JSON.stringify(stored)))).ask(question)).sentence).toBe(sentence);
  });

  it.each([
    [{ kind: 'file', name: '/dev//radio1/', fileType: 'chr_file' }, 'tuner_device'],
    [{ kind: 'file', name: '/dev/radio1', fileType: 'dir' }, 'device'],
    [{ kind: 'file', name: '/dev/radio9' }, 'dial_device'],
    [{ kind: 'file', name: '/data/media/0' }, undefined],
    [{ fs: 'proc', path: '/statistics' }, 'proc_stat'],
    [{ uid: 10_001, seinfo: 'TUNER:privapp', name: 'a' }, 'tuner_app'],
  ])('answers the query %j', async (asked, type) => {
    const { context } = await answerQuery(await loadSelinux(workspace.inputs, 34), JSON.stringify(asked));
    expect(context?.split(':')[2]).toBe(type);
  });
});

it('takes a domain from packages.list and from ps, and says where they differ', async () => {
  const { ask } = await withPolicy({
    list: 'org.plain 10050 0 /data/user/0/org.plain tuner:targetSdkVersion=34 none\n',
    ps: 'LABEL USER PID PPID VSZ RSS WCHAN ADDR S NAME\nu:r:lab_app:s0 u0_a50 900 1 10 10 0 0 S org.plain\n',
  });
  const { asker } = await ask(file('org.plain', 'read', '/dev/radio0'));
  expect(asker.context).toBe('u:r:lab_app:s0');
  expect(told(asker)).toMatch(/packages.list gives it the seinfo tuner.*would give u:r:tuner_app.*ps shows/s);
});

it('plays an excerpt of version 1', async () => {
  const excerpt = `{"format":"sandglass-policy-excerpt","version":1,"api":34,"answers":{"serviceLabel":{"[\\"x\\",\\"service\\"]":{"context":"u:object_r:activity_service:s0","reason":{"text":"Kept."}}}}}\n`;
  expect((await (await device(34, { ...APPS, excerpt })).ask(service('org.plain', 'x'))).verdict).toBe('granted');
});

it.each([
  [34, file('org.plain', 'write', '/dev/hwbinder'), 'granted'],
  [34, file('org.plain', 'write', '/dev/vndbinder'), 'denied'],
  [25, file('org.plain', 'read', '/proc/stat'), 'granted'],
  [26, file('org.plain', 'read', '/proc/stat'), 'denied'],
  [34, file('org.plain', 'read', '/proc/self/maps'), 'granted'],
  [34, file('org.plain', 'write', '/dev/kgsl-3d0'), 'undetermined'],
  [34, file('org.plain', 'write', '/data/system/new.xml'), 'denied'],
  [34, file('org.plain', 'execute', '/data/data/org.plain/files/tool.bin'), 'denied'],
  [34, file('uid:2000', 'write', '/data/local/tmp/new'), 'granted'],
  [34, service('org.plain', 'activity'), 'granted'],
  [34, service('org.plain', 'vold'), 'denied'],
  [34, service('uid:99000', 'location'), 'denied'],
  [34, service('org.plain', 'vendor.unheard'), 'undetermined'],
  [19, service('org.plain', 'vold'), 'granted'],
])('stock API %i answers %j: %s', async (api, question, verdict) => {
  const reply = await (await device(api, { plain: APPS.plain })).ask(question);
  expect([reply.verdict, reply.gates.some(({ isStock }) => isStock)]).toEqual([verdict, api >= 21]);
});

it('lets a gid open only what the policy lets that app open', async () => {
  const internet = uses('INTERNET');
  const { openings } = await withPolicy({
    plain: app('org.plain', internet),
    tuner: app('org.tuner', internet),
    'ls.txt': 'crw-rw---- 1 root inet 81, 0 2020-01-01 00:00 /dev/radio0\n',
  });
  const opens = (name) => openTo(openings.get(3003), [name]).some(({ what }) => what === '/dev/radio0');
  expect([opens('org.tuner'), opens('org.plain')]).toEqual([true, false]);
});

it('lists what the domains of apps gain between two policies', async () => {
  const [before, after] = await Promise.all(
    ['version-30', 'wider'].map((name) => inputsOf({ sepolicy: compiled(name) })),
  );
  expect(policyChanges(before, after).map(({ kind, name, why }) => [kind, name, why[0].text])).toEqual([
    ['domain-permissive', 'tuner_app', 'The new policy has: permissive tuner_app;'],
    ['domain-gained', 'untrusted_app', 'allow untrusted_app dial_device:chr_file { open read };'],
  ]);
  expect(policyChanges(after, before)).toEqual([]);
});

it('puts a label and a rule in the patch for a new group, from Android 5', () => {
  const edits = {
    declarations: ['android:protectionLevel="signature"'],
    mappings: [],
    groups: [{ name: 'vendor_fm', id: 2901 }],
    notes: [],
  };
  expect(platformPatch(34, edits).patch).toMatch(
    /\+\/dev\/fm u:object_r:vendor_fm_device:s0.*\+allow \{ platform_app system_app \}/s,
  );
  expect(platformPatch(19, edits).patch).not.toContain('sepolicy');
});
