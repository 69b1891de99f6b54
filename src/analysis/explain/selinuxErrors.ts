import { listed } from '../../base/words';
import type { Facts } from '../../formats/log/wordings/wording';
import type { Possibility, Reader } from './reading';

const typeOf = (context: string | undefined): string | undefined => context?.split(':')[2];
const levelOf = (context = ''): string => context.split(':').slice(3).join(':');

/** The label that a thing gets when no line of the contexts names it, and the file that would. */
const DEFAULT_LABELS = new Map([
  ['default_android_service', 'service_contexts'],
  ['default_android_hwservice', 'hwservice_contexts'],
  ['default_android_vndservice', 'vndservice_contexts'],
  ['default_prop', 'property_contexts'],
  ['device', 'file_contexts'],
  ['unlabeled', 'file_contexts'],
  ['socket_device', 'file_contexts'],
  ['block_device', 'file_contexts'],
  ['sysfs', 'genfs_contexts'],
  ['proc', 'genfs_contexts'],
  ['debugfs', 'genfs_contexts'],
]);

function allowRule({ scontext, tcontext, tclass = 'CLASS', actions = '' }: Facts): string {
  const [domain = 'DOMAIN', type = 'TYPE'] = [typeOf(scontext), typeOf(tcontext)];
  const list = actions.includes(' ') ? `{ ${actions} }` : actions;
  return `allow ${domain} ${type === domain ? 'self' : type}:${tclass} ${list};`;
}

function possibilitiesOf(facts: Facts): Possibility[] {
  const [domain = '', type = ''] = [typeOf(facts.scontext), typeOf(facts.tcontext)];
  const isApp = /^(?:untrusted_app|isolated_app|ephemeral_app|sdk_sandbox)/.test(domain);
  const contexts = DEFAULT_LABELS.get(type);
  const noRule: Possibility = isApp
    ? {
        text: 'The policy has no rule that lets ordinary apps do this, and no permission changes that.',
        remedy: 'Use an SDK API instead. If the app works, a library was only probing, and the line is harmless.',
      }
    : {
        text: facts.ioctl
          ? `No rule allows it, or no allowxperm rule lists the command ${facts.ioctl}.`
          : 'The policy has no rule that allows it.',
        remedy: "If the access is intended, add this to the device's policy, unless a neverallow forbids it.",
        snippet: allowRule(facts),
      };
  const unlabelled = contexts && {
    text: `${type} is the default label: ${facts.object ?? 'the object'} has none of its own.`,
    remedy: `In the device's policy, give it a type of its own in ${contexts}, and allow that type. Do not allow ${type}.`,
  };
  // The system's own domains have no categories, and most are exempt.
  const [ours, theirs] = [levelOf(facts.scontext).split(/[:,]/), levelOf(facts.tcontext).split(/[:,]/)];
  const isOthers = ours.length > 1 && theirs.some((category) => !ours.includes(category));
  const constraint = isOthers && {
    text: 'The MLS categories differ, so the object belongs to another app or user. A constraint denies that, and no allow rule overrides it.',
    remedy:
      'Pass the data by a content URI or a file descriptor. If the file is your own, run restorecon on it as root to reset its label.',
  };
  return [constraint, ...(isApp ? [noRule, unlabelled] : [unlabelled, noRule])].flatMap((each) => each || []);
}

export const readSelinuxError: Reader = (facts) => {
  const [domain = 'a process', type] = [typeOf(facts.scontext), typeOf(facts.tcontext)];
  const actions = listed(facts.actions?.split(/ +/) ?? ['call'], 'and', 8);
  const object = [facts.tclass ?? 'object', facts.object, type && `(labelled ${type})`].filter(Boolean).join(' ');
  const process = facts.package ?? (facts.comm === domain ? undefined : facts.comm);
  const refusal = {
    from: domain,
    request: facts.actions ?? 'transaction',
    gate: 'SELinux',
    verdict: facts.permissive ? 'logged only' : 'denied',
    to: type ?? facts.object ?? 'its target',
    isDoubtful: Boolean(facts.permissive ?? facts.reply),
  };
  if (facts.reply)
    return {
      title: 'The driver refused a call',
      cause: `The binder driver failed a call with BR_FAILED_REPLY (${facts.reply}) and ${facts.errno === '-1' ? 'EPERM' : 'EACCES'} (${facts.errno}).`,
      possibilities: [
        {
          text: 'SELinux forbids the call, or a binder or file descriptor inside it.',
          remedy: 'Look for the avc: line with the same time.',
        },
        { text: 'The call holds a file descriptor, and its target accepts none.', remedy: 'Send the data itself.' },
      ],
      settledBy: 'the whole kernel log',
      refusal,
    };
  return {
    title: `SELinux ${facts.permissive ? 'would deny' : 'denies'} ${domain} ${type ? `access to ${type}` : actions}`,
    cause: `SELinux ${facts.permissive ? 'would deny' : 'denied'} ${domain}${process ? ` (${process})` : ''} ${actions} on the ${object}.${facts.permissive ? ' The domain or the device is permissive, so it was logged and let through.' : ''}`,
    possibilities: possibilitiesOf(facts),
    settledBy: "the device's binary policy",
    story: type === 'default_android_service' ? { id: 'no-label', service: facts.object } : undefined,
    refusal,
  };
};
