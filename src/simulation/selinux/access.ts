// The kernel's decision: rules by attribute, then constraints, role changes, bounds and ioctl lists.

import { RULE, type Policy, type Rule, type SecurityClass } from '../../formats/selinux/policy';
import { satisfies, writeExpression } from './constraints';
import { parseContext, type Context } from './context';

export interface AccessRequest {
  scontext: string;
  tcontext: string;
  className: string;
  permission: string;
  /** The command, where the permission is `ioctl`. */
  ioctl?: number;
}

export interface Access {
  /** The policy's own word, which a permissive domain does not change. */
  isAllowed: boolean;
  /** What refuses although a rule allows. */
  by?: 'constraint' | 'role' | 'bounds' | 'ioctl';
  /** The rule that allows it, and the constraint that refuses it, as a policy's source would have them. */
  rule?: string;
  constraint?: string;
  /** A `dontaudit` rule keeps the denial out of the log. */
  isSilent?: boolean;
  isPermissive?: boolean;
}

/** In the words of libsepol's users. */
export type AccessError = 'invalid scontext' | 'invalid tcontext' | 'unknown class' | 'unknown permission';

const indexes = new WeakMap<SecurityClass, Map<number, Rule[]>>();

/** The rules of a class that speak of a type, by its name or by an attribute. */
export function rulesOf(policy: Policy, securityClass: SecurityClass, source: number): Rule[] {
  let bySource = indexes.get(securityClass);
  if (!bySource) indexes.set(securityClass, (bySource = new Map<number, Rule[]>()));
  let rules = bySource.get(source);
  if (!rules) {
    const own = new Set(policy.memberships[source]);
    bySource.set(source, (rules = securityClass.rules.filter((rule) => own.has(rule.source))));
  }
  return rules;
}

function listsCommand({ ioctls }: Rule, command: number): boolean {
  const [driver, low] = [(command >> 8) & 0xff, command & 0xff];
  if (!ioctls || (ioctls.driver ?? driver) !== driver) return false;
  const bit = ioctls.driver === undefined ? driver : low;
  return (((ioctls.bits[bit >> 3] ?? 0) >> (bit & 7)) & 1) === 1;
}

const DEEPEST_BOUNDS = 4;

export function computeAccess(policy: Policy, request: AccessRequest): Access | AccessError {
  const { className, permission, ioctl } = request;
  const [source, target] = [parseContext(policy, request.scontext), parseContext(policy, request.tcontext)];
  if (!source || !target) return source ? 'invalid tcontext' : 'invalid scontext';
  const securityClass = policy.classes.get(className);
  if (!securityClass) return 'unknown class';
  const bit = securityClass.permissions.get(permission);
  if (bit === undefined) return 'unknown permission';

  const judge = (from: Context, to: Context, depth: number): Access => {
    const targets = policy.memberships[to.type] ?? [];
    const rules = rulesOf(policy, securityClass, from.type).filter((rule) => targets.includes(rule.target));
    const ofKind = (kind: number): Rule[] => rules.filter((rule) => rule.kind === kind);
    const isSilent = ofKind(RULE.dontAudit).some(({ mask }) => mask & bit);
    const allowing = ofKind(RULE.allow).find(({ mask }) => mask & bit);
    if (!allowing) return { isAllowed: false, isSilent };
    const rule = `allow ${policy.names[allowing.source]} ${policy.names[allowing.target]}:${className} ${permission};`;
    const refused = { isAllowed: false, rule, isSilent };

    const broken = securityClass.constraints.find(
      ({ mask, expression }) => mask & bit && !satisfies(policy, expression, from, to),
    );
    if (broken) return { ...refused, by: 'constraint', constraint: writeExpression(policy, broken.expression) };
    const changesRole = className === 'process' && /^(dyn)?transition$/.test(permission) && from.role !== to.role;
    if (changesRole && !policy.subjects?.roleChanges.some(([old, next]) => old === from.role && next === to.role))
      return { ...refused, by: 'role' };
    const parent = depth < DEEPEST_BOUNDS && policy.bounds.get(from.type);
    const bounded = { ...to, type: policy.bounds.get(to.type) ?? to.type };
    if (parent && !judge({ ...from, type: parent }, bounded, depth + 1).isAllowed) return { ...refused, by: 'bounds' };

    if (depth > 0 || ioctl === undefined || permission !== 'ioctl') return { isAllowed: true, rule };
    const lists = (each: Rule): boolean => listsCommand(each, ioctl);
    const allowed = ofKind(RULE.allowIoctl);
    return allowed.length === 0 || allowed.some(lists)
      ? { isAllowed: true, rule }
      : { ...refused, by: 'ioctl', isSilent: isSilent || ofKind(RULE.dontAuditIoctl).some(lists) };
  };
  return { ...judge(source, target, 0), ...(policy.permissive.has(source.type) && { isPermissive: true }) };
}
