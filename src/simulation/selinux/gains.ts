// What the domains of apps may do under one policy and not under another.

import { RULE, type Policy } from '../../formats/selinux/policy';
import { rulesOf } from './access';

export interface Gain {
  type: string;
  className: string;
  permissions: string[];
  /** The old policy has no such type. */
  isNewType: boolean;
}

export interface DomainGains {
  domain: string;
  /** The old policy has no such domain, so there is nothing to compare. */
  isNew: boolean;
  becomesPermissive: boolean;
  gains: Gain[];
}

function membersByValue({ memberships, attributes }: Policy): number[][] {
  const members = memberships.map((): number[] => []);
  for (const [type, own] of memberships.entries())
    if (!attributes.has(type)) for (const value of own) members[value]?.push(type);
  return members;
}

/** For each type, the permissions of one class that rules allow a domain. */
function allowedTo(policy: Policy, members: number[][], domain: number, className: string): Map<number, number> {
  const securityClass = policy.classes.get(className);
  const masks = new Map<number, number>();
  for (const { kind, target, mask } of securityClass ? rulesOf(policy, securityClass, domain) : [])
    if (kind === RULE.allow) for (const type of members[target] ?? []) masks.set(type, (masks.get(type) ?? 0) | mask);
  return masks;
}

/** By allow rules. A permission that the old policy does not know is new to the kernel, and no gain. */
export function gainsOfApps(before: Policy, after: Policy): DomainGains[] {
  const [oldMembers, newMembers] = [membersByValue(before), membersByValue(after)];
  function gainsOf(was: number, now: number): Gain[] {
    return [...after.classes].flatMap(([className, { permissions: bits }]) => {
      const oldBits = before.classes.get(className)?.permissions;
      const had = allowedTo(before, oldMembers, was, className);
      return [...allowedTo(after, newMembers, now, className)].flatMap(([value, mask]) => {
        const type = after.names[value] ?? '';
        const oldValue = before.values.get(type);
        const oldMask = had.get(oldValue ?? 0) ?? 0;
        const permissions: string[] = [];
        for (const [name, bit] of bits) if (mask & bit && (oldBits?.get(name) ?? 0) & ~oldMask) permissions.push(name);
        return permissions.length > 0 ? { type, className, permissions: permissions.sort(), isNewType: !oldValue } : [];
      });
    });
  }
  return (newMembers[after.values.get('appdomain') ?? 0] ?? []).flatMap((now) => {
    const domain = after.names[now] ?? '';
    const was = before.values.get(domain);
    const becomesPermissive = after.permissive.has(now) && !before.permissive.has(was ?? 0);
    const gains = was ? gainsOf(was, now) : [];
    return !was || becomesPermissive || gains.length > 0 ? { domain, isNew: !was, becomesPermissive, gains } : [];
  });
}
