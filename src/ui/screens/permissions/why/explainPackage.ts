import type { Finding } from '../../../../analysis/finding';
import { possibleCandidates, type ObservedGid } from '../../../../analysis/observed';
import { problemsOf } from '../../../../analysis/verdict/bands';
import type { Reason } from '../../../../base/source';
import { listed } from '../../../../base/words';
import { shortPermission } from '../../../../platform/names';
import { sharersOf } from '../../../../simulation/packages/uidSharers';
import type { Chip } from '../GidChips';
import type { Entry } from '../../../parts/graph/chains';
import { problemSection } from './explainChecks';
import type { Explanation, Section } from './explanation';

const MOST_PROBLEMS = 5;

export function explainPackage({ account, chains }: Entry, findings: Finding[]): Explanation {
  const { name, computed, observed, differences, deviceFix } = account;
  const chip = (gid: number): Chip => ({ gid, name: chains.find((chain) => chain.gid === gid)?.linuxGroup });
  const compared = (gid: number): Chip => ({
    ...chip(gid),
    look: differences.some((each) => each.gid === gid) ? 'differs' : undefined,
  });
  const others = sharersOf(computed);
  const sharers = others.length > 0 ? others : (observed?.uidMembers.filter((other) => other !== name) ?? []);

  const signature = computed?.app.signature;
  const identity: Section = {
    listing:
      sharers.length > 0
        ? { label: 'Who shares this uid', search: `uid:${computed?.uid ?? observed?.entry.uid}` }
        : undefined,
    signed: signature && name,
    fix: findings.find((finding) => finding.package === name && finding.code === 'install-failed')?.fix,
    verdict: computed?.error
      ? { status: 'error', text: computed.error.code }
      : signature?.state === 'verified'
        ? { status: 'granted', text: `Signature verified, by ${signature.scheme}` }
        : signature?.state === 'unchecked'
          ? { status: 'undetermined', text: 'Signature present, not verified yet' }
          : undefined,
    reasons: [
      computed?.uidReason ?? {
        text: `The device's list gives it ${observed?.entry.uid === undefined ? 'no uid' : `uid ${observed.entry.uid}`}.`,
        source: observed?.entry.source,
      },
      ...(computed?.error?.offenders ?? []),
      ...(sharers.length > 0
        ? [{ text: `It shares that uid, and so its grants and gids, with ${listed(sharers)}.` }]
        : []),
    ],
    note: computed?.error
      ? `${computed.error.remedy} It is drawn with what it would have got${account.onDevice === 'installed' ? ', while the earlier version stays installed' : ''}.`
      : computed?.presence === 'installed' || !computed
        ? undefined
        : 'It is drawn with what it would get.',
  };
  const gids: Section = {
    heading: 'Gids',
    binder: computed?.presence === 'installed' ? { packageName: name } : undefined,
    gids: [
      ...(computed ? [{ label: 'Computed', chips: computed.gids.map(compared) }] : []),
      ...(observed
        ? [
            {
              label: 'On the device',
              chips: observed.gids?.map(({ gid }) => compared(gid)) ?? [],
              empty: observed.gids ? 'none' : 'not in these files',
            },
          ]
        : []),
      ...(computed?.presence === 'installed'
        ? [{ label: 'Its process', chips: computed.processGroups.map(chip) }]
        : []),
    ],
  };
  const comparison: Section = !computed
    ? { reasons: observed?.gids?.map(describeObservedGid), note: 'Add its manifest to see which of these it requests.' }
    : differences.length > 0
      ? {
          verdict: { status: 'warning', text: 'Differs from the device' },
          reasons: differences.map(({ gid, onlyIn, explanation }) => ({
            ...explanation,
            text: `${gid} is ${onlyIn === 'observed' ? 'only on the device' : 'not on the device'}. ${explanation.text}`,
          })),
          fix: deviceFix,
        }
      : { verdict: observed?.gids ? { status: 'granted', text: 'Agrees with the device' } : undefined, fix: deviceFix };
  // The sections above tell of a failed install and of gids, and a permission tells of its own problems.
  const problems = problemsOf(account, findings)
    .filter(({ code, permission, gid }) => code !== 'install-failed' && permission === undefined && gid === undefined)
    .slice(0, MOST_PROBLEMS)
    .map(problemSection);
  return {
    kind: 'App',
    title: name,
    summary: computed?.app.label,
    sections: [...problems, ...(differences.length > 0 ? [comparison, gids, identity] : [identity, gids, comparison])],
  };
}

export function describeObservedGid(observed: ObservedGid): Reason {
  const { gid, name, isGlobal } = observed;
  const givers = possibleCandidates(observed);
  const subject = name ? `${gid} (${name})` : String(gid);
  if (isGlobal) return { text: `${subject} is given to every package.` };
  if (givers.length === 0)
    return {
      text: `${subject} is mapped to no permission that fits. The device's own platform files would say where it comes from.`,
    };
  const source = givers[0]?.linuxGroups.find((group) => group.gid === gid)?.why[0].source;
  return {
    text: `${subject} comes with ${listed(
      givers.map((giver) => shortPermission(giver.name)),
      'or',
    )}.`,
    source,
  };
}
