import type { Reason } from '../../base/source';
import { truthOf } from '../../formats/app/manifest/components';
import type { Component } from '../../formats/app/manifest/manifest';
import { shortPermission } from '../../platform/names';
import { exposureOf, guardOf } from '../../simulation/checks/components';
import type { App } from '../../simulation/packages/device';
import type { Access, Change, Lock, Side } from './change';
import { lockOf, strengthOf } from './platformChanges';

interface Door {
  component: Component;
  reason: Reason;
  isCertain: boolean;
  /** One for a caller, or two for a provider's readers and writers: the weakest that lets one in. Undefined: no permission is needed. */
  guards: (string | undefined)[];
}

/** The components that another app can reach. One whose `exported` is a resource may be, and so counts. */
function doorsOf(app: App | undefined, side: Side): Map<string, Door> {
  const doors = new Map<string, Door>();
  for (const component of app?.components ?? []) {
    if (!app) break;
    const { isExported, reason } = exposureOf(side.device.platform.api, app, component);
    const weakest = (mode: 'read' | 'write'): string | undefined =>
      (component.pathPermissions ?? [])
        .flatMap((path) => path[`${mode}Permission`] ?? [])
        .reduce<string | undefined>(
          (a, b) => (strengthOfGuard(b, side) < strengthOfGuard(a, side) ? b : a),
          guardOf(app, component, mode),
        );
    const guards = component.kind === 'provider' ? [weakest('read'), weakest('write')] : [guardOf(app, component)];
    const isEnabled = [app.application.enabled, component.enabled].every((enabled) => truthOf(enabled ?? '') !== false);
    if (isExported !== false && isEnabled)
      doors.set(component.name, { component, reason, guards, isCertain: isExported === true });
  }
  return doors;
}

/** A guard that no loaded package declares may be anything, and is ranked with the dangerous ones. */
function strengthOfGuard(guard: string | undefined, { declarations }: Side): number {
  const level = guard === undefined ? undefined : declarations.get(guard)?.level;
  return guard === undefined ? -1 : level ? strengthOf(level) : 1;
}

function locksOf(door: Door | undefined, side: Side): Lock[] {
  if (!door) return [];
  const [first, second] = door.guards;
  if (door.guards.length === 1 || first === second) return [lockOf(first, side)];
  return [
    { ...lockOf(first, side), mode: 'read' },
    { ...lockOf(second, side), mode: 'write' },
  ];
}

function describeLocks(locks: Lock[]): string {
  const describe = ({ permission, level = 'which no loaded package declares' }: Lock): string =>
    permission === undefined ? 'no permission' : `${shortPermission(permission)} (${level})`;
  return locks.map((lock) => `${describe(lock)}${lock.mode ? ` to ${lock.mode}` : ''}`).join(' and ');
}

export function componentChanges(earlier: App | undefined, app: App | undefined, before: Side, after: Side): Change[] {
  if (!app || app.recorded || earlier?.recorded) return [];
  const [had, has] = [doorsOf(earlier, before), doorsOf(app, after)];
  const changes: Change[] = [];
  const accessTo = ({ kind, name }: Component): Access => ({
    component: kind,
    before: locksOf(had.get(name), before),
    after: locksOf(has.get(name), after),
  });
  for (const [name, { component, reason, guards, isCertain }] of has) {
    const was = had.get(name);
    const access = accessTo(component);
    const common = { package: app.name, name, side: 'after' as const, source: component.source, why: [reason], access };
    const what = `The ${component.kind} ${name}`;
    const needs = describeLocks(access.after);
    const strengths = guards.map((guard) => strengthOfGuard(guard, after));
    if (!was) {
      const weakest = Math.min(...strengths);
      const isLauncher = component.kind.startsWith('activity') && component.isLauncher;
      const severity =
        weakest >= 2 || isLauncher ? 'note' : weakest < 0 && component.kind === 'provider' ? 'error' : 'warning';
      changes.push({
        ...common,
        kind: 'component-exposed',
        severity,
        message: `${what} ${isCertain ? 'is' : 'may be'} newly open to other apps, which need ${needs}.${isCertain ? '' : ' That turns on a value that is not known.'}`,
        nextStep:
          'If it is not meant for them, set android:exported="false". Otherwise check what it does with their input.',
      });
    } else if (
      was.guards.join() !== guards.join() ||
      guards.some((guard = '') => before.declarations.has(guard) && !after.declarations.has(guard))
    ) {
      const isWeaker = strengths.some(
        (strength, at) =>
          strength < strengthOfGuard(was.guards[at], before) ||
          (was.guards[at] === guards[at] &&
            !after.declarations.has(guards[at] ?? '') &&
            before.declarations.has(guards[at] ?? '')),
      );
      const message = `${what} now needs ${needs}, where it needed ${describeLocks(access.before)}.`;
      changes.push(
        isWeaker
          ? {
              ...common,
              kind: 'component-exposed',
              severity: 'error',
              message,
              nextStep: 'Put the permission back, or check each caller in code.',
            }
          : {
              ...common,
              kind: 'guard-changed',
              severity: 'note',
              message,
              nextStep: 'Check that its callers request the new permission.',
            },
      );
    }
  }
  const canGrant = ({ grantUriPermissions = '', grantPatterns }: Component): boolean =>
    truthOf(grantUriPermissions) === true || grantPatterns !== undefined;
  for (const { name, source } of app.components.filter(canGrant)) {
    if (!earlier?.components.some((each) => each.name === name && !canGrant(each))) continue;
    changes.push({
      package: app.name,
      kind: 'uri-grants-allowed',
      name,
      severity: 'note',
      message: `The provider ${name} can now hand its URIs to any app.`,
      nextStep: 'Check which URIs the app grants, and to whom.',
      side: 'after',
      source,
      why: [],
    });
  }
  for (const [name, { component, reason }] of had) {
    if (has.has(name)) continue;
    const message = `The ${component.kind} ${name} is no longer open to other apps.`;
    changes.push({
      package: app.name,
      kind: 'component-closed',
      name,
      severity: 'note',
      message,
      nextStep: 'Check that no other app calls it.',
      side: 'before',
      source: component.source,
      why: [reason],
      access: accessTo(component),
    });
  }
  return changes;
}
