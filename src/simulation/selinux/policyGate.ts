import type { Reason } from '../../base/source';
import type { Gate } from '../checks/answer';
import type { Identity } from '../process/identity';
import { typeOf } from './context';
import { decideAll, type DecisionReason, type Target } from './decide';
import { domainOf, type Domain, type Enforcer } from './domains';
import type { Label } from './selinux';

/** A process as the policy sees it. */
export interface Confined {
  enforcer: Enforcer;
  who: Identity;
  domain: Domain;
}

export const confine = (enforcer: Enforcer, who: Identity): Confined => ({
  enforcer,
  who,
  domain: domainOf(enforcer, who),
});

const CAUSES: Partial<Record<DecisionReason, string>> = {
  'missing-rule': 'SELinux has no rule that allows it',
  'default-label': 'it has no SELinux label of its own',
  constraint: 'an SELinux constraint refuses, which no allow rule can cure',
  undetermined: 'only the device’s own SELinux policy can say',
};

interface Check extends Target {
  place: string;
  label: Label | null;
  className: string;
  permissions: [string, ...string[]];
}

/** The policy's word on one thing, as a gate. */
export function policyGate({ enforcer, who, domain }: Confined, check: Check): Gate {
  const { place, label, className, permissions, ...target } = check;
  const gate = { kind: 'selinux', place, detail: label ? typeOf(label.context) : undefined } as const;
  const plain = (verdict: Gate['verdict'], cause: string | undefined, why: Reason[]): Gate => ({
    ...gate,
    verdict,
    cause,
    why,
  });
  if (domain.isUnconfined)
    return plain('granted', undefined, [
      { text: 'On a debuggable build, su is permissive: nothing is refused to it.' },
    ]);
  if (!domain.context) return plain('undetermined', 'its SELinux domain is not known', domain.why);
  if (!label)
    return plain('undetermined', 'its SELinux label is not known', [
      { text: `Nothing loaded says how ${place} is labelled. Add the output of ls -ldZ for it.` },
    ]);
  const { verdict, reason, why, remedies, avc, isStock } = decideAll(
    enforcer.selinux,
    { scontext: domain.context, tcontext: label.context, className },
    permissions,
    { ...target, name: who.name, uid: who.uid, mayBeRelabelled: label.isStock },
  );
  return { ...gate, verdict, cause: CAUSES[reason], why: [label.reason, ...why], remedies, logged: avc, isStock };
}
