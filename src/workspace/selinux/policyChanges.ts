import type { Change } from '../../analysis/review/change';
import { compareText, groupBy, unique } from '../../base/collections';
import { count, listed } from '../../base/words';
import type { InputFile } from '../../formats/intake/inputFile';
import { policyOfText } from '../../formats/selinux/policyText';
import { gainsOfApps, type DomainGains, type Gain } from '../../simulation/selinux/gains';
import { policyFileOf } from './loadSelinux';

const MOST_RULES = 40;
const TELLING_CLASSES = ['chr_file', 'blk_file', 'service_manager', 'hwservice_manager', 'binder', 'sock_file'];

/** Devices and services first, and what was there before what is new. Properties, which come by the hundred, last. */
function rankOf({ className, type, isNewType }: Gain): number {
  return Number(isNewType) * 2 + Number(!TELLING_CLASSES.includes(className)) + Number(type.endsWith('_prop')) * 4;
}

const ruleOf = (sources: string[], { type, className, permissions }: Gain): string =>
  `allow ${sources.length === 1 ? sources.join() : `{ ${sources.join(' ')} }`} ${type}:${className} { ${permissions.join(' ')} };`;

/** Domains that gain the same, and those that differ only in their apps' target, as untrusted_app_30 does. */
function toldTogether(all: DomainGains[]): DomainGains[][] {
  const alike = [...groupBy(all, ({ gains }) => JSON.stringify(gains)).values()];
  const familiesOf = (domains: DomainGains[]): string =>
    unique(domains.map(({ domain }) => domain.replace(/_\d+$/, ''))).join();
  return [...groupBy(alike, familiesOf).values()].map((groups) => groups.flat());
}

/** What the domains of apps gain from one compiled policy to another. */
export function policyChanges(before: InputFile[], after: InputFile[]): Change[] {
  const [old, now] = [policyFileOf(before), policyFileOf(after)];
  if (!old || !now || old.text === now.text) return [];
  const all = gainsOfApps(policyOfText(old.text), policyOfText(now.text)).sort((a, b) =>
    compareText(a.domain, b.domain),
  );
  const change = (
    domains: DomainGains[],
    fields: Pick<Change, 'kind' | 'severity' | 'message' | 'nextStep' | 'why'>,
  ): Change => ({
    package: null,
    name: domains.map(({ domain }) => domain).join(' '),
    side: 'after',
    source: { file: now.path, line: 1 },
    ...fields,
  });
  const permissive = all
    .filter(({ becomesPermissive }) => becomesPermissive)
    .map((each) =>
      change([each], {
        kind: 'domain-permissive',
        severity: 'error',
        message: `The SELinux domain ${each.domain} becomes permissive, so the policy refuses its apps nothing.`,
        nextStep: 'Remove the permissive statement.',
        why: [{ text: `The new policy has: permissive ${each.domain};` }],
      }),
    );
  const added = all
    .filter(({ isNew }) => isNew)
    .map((each) =>
      change([each], {
        kind: 'domain-added',
        severity: 'note',
        message: `${each.domain} is a new SELinux domain for apps.`,
        nextStep: 'Check in seapp_contexts which apps run in it.',
        why: [{ text: `The old policy has no type ${each.domain}.` }],
      }),
    );
  const gained = toldTogether(all.filter(({ gains }) => gains.length > 0)).map((domains) => {
    const names = domains.map(({ domain }) => domain);
    const each = domains.flatMap(({ domain, gains }) => gains.map((gain) => ({ ...gain, domain })));
    const gains = [...groupBy(each, (gain) => ruleOf([], gain)).values()]
      .flatMap(([first, ...others]) =>
        first ? { ...first, sources: [first, ...others].map(({ domain }) => domain) } : [],
      )
      .sort((a, b) => rankOf(a) - rankOf(b) || compareText(a.type, b.type));
    const types = unique(gains.map(({ type }) => type));
    const rest = gains.length - MOST_RULES;
    return change(domains, {
      kind: 'domain-gained',
      // Any app from a store runs in one of these.
      severity: names.some((name) => /^(untrusted|isolated|ephemeral)_app/.test(name)) ? 'warning' : 'note',
      message: `SELinux now lets ${listed(names, 'and', 3)} do more with ${listed(types)}.`,
      nextStep: 'Check that every app in the domain should have it.',
      why: [
        ...gains
          .slice(0, MOST_RULES)
          .map((gain) => ({ text: ruleOf(gain.sources, gain) + (gain.isNewType ? ' The type is new.' : '') })),
        ...(rest > 0 ? [{ text: `And ${count(rest, 'more rule')}.` }] : []),
      ],
    });
  });
  return [...permissive, ...gained, ...added];
}
