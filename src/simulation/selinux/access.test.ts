import { expect, it } from 'vitest';
import { compiled } from '../../../test/policy';
import { readPolicy } from '../../formats/selinux/readPolicy';
import { computeAccess } from './access';
import { serviceEntry } from './labels';

const APP = 's0:c1,c256';

it.each([26, 30, 33])('decides as the kernel does, in version %i', (version) => {
  const policy = readPolicy(compiled(`version-${version}`));
  // The compiler refuses a bound that is exceeded, so this one is added afterwards.
  policy.bounds.set(policy.values.get('radiod'), policy.bounds.get(policy.values.get('child_app')));
  const outcome = (domain, type, className, permission, level = 's0') => {
    const request = {
      scontext: `u:r:${domain}:${APP}`,
      tcontext: `u:object_r:${type}:${level}`,
      className,
      permission,
    };
    const access = computeAccess(policy, request);
    return access.isAllowed
      ? 'allowed'
      : (access.by ?? (access.isSilent ? 'silent' : access.isAllowed === false ? 'no rule' : access));
  };
  expect({
    byAttribute: outcome('untrusted_app', 'app_data_file', 'file', 'write', APP),
    otherLevel: outcome('untrusted_app', 'app_data_file', 'file', 'write', 's0:c2,c256'),
    dominated: outcome('untrusted_app', 'app_data_file', 'dir', 'search', 's0:c256'),
    wholeRange: outcome('untrusted_app', 'app_data_file', 'dir', 'search', 's0:c0.c1023'),
    trustedAlias: outcome('tuner_app', 'old_tuner_device', 'chr_file', 'write'),
    branchInForce: outcome('untrusted_app', 'tuner_device', 'chr_file', 'read'),
    otherBranch: outcome('untrusted_app', 'tuner_device', 'chr_file', 'write'),
    notAudited: outcome('untrusted_app', 'proc_stat', 'file', 'read'),
    withinBounds: outcome('child_app', 'app_data_file', 'file', 'read'),
    beyondBounds: outcome('radiod', 'radio_service', 'service_manager', 'add'),
    newRole: outcome('kernel', 'rootfs', 'process', 'transition'),
    notADomain: outcome('rootfs', 'rootfs', 'file', 'read'),
    noSuchCategory: outcome('kernel', 'rootfs', 'file', 'read', 's0:c1024'),
  }).toEqual({
    byAttribute: 'allowed',
    otherLevel: 'constraint',
    dominated: 'allowed',
    wholeRange: 'constraint',
    trustedAlias: 'allowed',
    branchInForce: 'allowed',
    otherBranch: 'no rule',
    notAudited: 'silent',
    withinBounds: 'allowed',
    beyondBounds: 'bounds',
    newRole: 'role',
    notADomain: 'invalid scontext',
    noSuchCategory: 'invalid tcontext',
  });
});

it('holds an ioctl to its list, where there is one', () => {
  const policy = readPolicy(compiled('version-30'));
  const allows = (type, ioctl) =>
    computeAccess(policy, {
      scontext: 'u:r:tuner_app:s0',
      tcontext: `u:object_r:${type}:s0`,
      className: 'chr_file',
      permission: 'ioctl',
      ioctl,
    }).isAllowed;
  expect([0x5601, 0xc0045601, 0x7742, 0x5602, 0x0156].map((command) => allows('tuner_device', command))).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
  expect(allows('dial_device', 0x5602)).toBe(true);
});

it('looks a service up by its whole name, or before Android 8 by the longest prefix', () => {
  const entries = ['*', 'radio', 'radio.'].map((key) => ({ key, context: key }));
  expect([false, true].map((isByPrefix) => serviceEntry(entries, 'radio.fm', isByPrefix).key)).toEqual(['*', 'radio.']);
});
