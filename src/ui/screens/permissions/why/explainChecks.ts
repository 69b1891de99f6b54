import type { Finding } from '../../../../analysis/finding';
import { uniqueBy } from '../../../../base/collections';
import type { Guard } from '../../../../platform/code/guards';
import { shortPermission } from '../../../../platform/names';
import { badgeOf, stateOfChain, type Chain } from '../../../parts/graph/chains';
import type { Explanation, Section } from './explanation';

const MOST_PERMISSIONS = 20;

const KINDS: Record<Guard['kind'], { kind: string; summary?: string }> = {
  service: { kind: 'Service', summary: 'Binder tells it the uid of each caller, and it checks what that uid holds.' },
  provider: {
    kind: 'Content provider',
    summary: 'Each query or change is checked against what the caller’s uid holds.',
  },
  system: { kind: 'Checked by' },
};

export function problemSection({ severity, message, source, snippet, fix, breaks }: Finding): Section {
  return {
    verdict: { status: severity, text: breaks?.phrase ?? severity },
    reasons: [{ text: message, source }],
    snippet,
    fix,
  };
}

/** Where it is not known what checks a permission, nothing is said. */
export function guardSections({ guards }: Chain): Section[] {
  return guards.length > 0 ? [{ heading: 'Checked by', guards }] : [];
}

/** A service or provider: each permission that it checks, and the methods that need it. */
export function explainChecker(name: string, chains: Chain[]): Explanation {
  const here = ({ guards }: Chain): Guard[] => guards.filter((guard) => guard.name === name);
  const isManyApps = new Set(chains.map(({ account }) => account)).size > 1;
  const sections = uniqueBy(chains, ({ account, via }) => `${account.name} ${via.name}`).map((chain): Section => ({
    heading: (isManyApps ? `${chain.account.name} · ` : '') + shortPermission(chain.via.name),
    verdict: { status: chain.grant ? badgeOf(chain.grant) : chain.status, text: stateOfChain(chain) },
    guards: here(chain).map((guard) => ({ ...guard, name: '' })),
  }));
  const rest = sections.length - MOST_PERMISSIONS;
  return {
    ...KINDS[chains.flatMap(here)[0]?.kind ?? 'system'],
    title: name,
    sections: [
      ...sections.slice(0, MOST_PERMISSIONS),
      ...(rest > 0 ? [{ note: `And ${rest} more. Search for ${name} to see them all.` }] : []),
    ],
  };
}
