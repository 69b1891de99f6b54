import type { Source } from '../../base/source';
import { listed } from '../../base/words';
import { truthOf } from '../../formats/app/manifest/components';
import type { Component } from '../../formats/app/manifest/manifest';
import { isOnRelease, type ServiceType } from '../../platform/consent/facts';
import { platformPermission } from '../../platform/names';
import { binds } from '../../simulation/consent/controller';
import type { Breakage, Finding } from '../finding';
import { requestLines, type ManifestView } from './manifestView';

const BASE = 'FOREGROUND_SERVICE';
/** Of a type's alternatives, the one that an ordinary app uses. */
const USUAL = ['RECORD_AUDIO', 'BLUETOOTH_CONNECT'];

const classOf = ({ name }: Component): string => name.replace(/^.*\.(?=.)/, '');
const crashOf = (service: Component): Breakage => ({
  effect: 'crash',
  phrase: `will crash when ${classOf(service)} starts`,
});

/** A source manifest names the types, and an APK has their bits. */
function typesOf({ device, api }: ManifestView, { foregroundServiceType: written = '' }: Component): ServiceType[] {
  const names = written.split('|').map((name) => name.trim());
  return device.platform.profile.consent.serviceTypes.filter(
    (row) => isOnRelease(row, api) && (names.includes(row.type) || (Number(written) & row.bit) !== 0),
  );
}

function typeFindings(
  view: ManifestView,
  service: Component,
  { type, allOf, anyOf, hasOtherWays }: ServiceType,
): Finding[] {
  const { app, asks, device } = view;
  const opening = `${classOf(service)} is a foreground service of type ${type}, and the app targets API ${app.targetSdk}.`;
  const lack = (name: string, message: string, more: Partial<Finding> = {}): Finding => ({
    code: 'foreground-service-type',
    severity: 'error',
    message: `${opening} ${message}`,
    permission: platformPermission(name),
    source: service.source,
    snippet: requestLines([name]),
    breaks: crashOf(service),
    ...more,
  });
  const findings = allOf
    .filter((name) => !asks(name))
    .map((name) => lack(name, `Without ${name}, startForeground throws SecurityException. Request it.`));
  const open = anyOf
    .filter((name) => device.permissions.get(platformPermission(name))?.level?.base.match(/normal|dangerous/))
    .toSorted((a, b) => Number(USUAL.includes(b)) - Number(USUAL.includes(a)));
  const [usual] = open;
  const isMet = anyOf.some((name) => (asks(name)?.obtainedBy ?? 'never') !== 'never');
  // A dialer, a VPN or a screen recorder qualifies by something that the user does.
  if (!usual || isMet || (hasOtherWays && type !== 'connectedDevice')) return findings;
  const needs = `It also needs ${listed(open, 'or')}`;
  return [
    ...findings,
    hasOtherWays
      ? lack(usual, `${needs}, or access to a USB device. Unless it has that, request one.`, {
          severity: 'note',
          breaks: undefined,
        })
      : lack(usual, `${needs}, or startForeground throws SecurityException. Request one, and hold it by then.`),
  ];
}

const moduleOf = ({ file }: Source): string => file.replace(/src\/[^/]+\/[^/]+$/, '');

/**
 * Android checks only the types that startForeground names, or all if it names none. So a service with one sound type
 * need not crash, and a library's service may never be started.
 */
function findingsOfService(view: ManifestView, service: Component): Finding[] {
  const byType = typesOf(view, service).map((type) => typeFindings(view, service, type));
  const hasSoundType = byType.some((findings) => !findings.some(({ breaks }) => breaks));
  const isOfLibrary = moduleOf(service.source) !== moduleOf(view.app.source);
  return byType.flat().map((finding): Finding => {
    if (!finding.breaks || !(hasSoundType || isOfLibrary)) return finding;
    const isCapped = view.grants.some(({ name, state }) => name === finding.permission && state === 'dropped');
    const rest = hasSoundType
      ? 'It is safe if startForeground always names another of its types.'
      : 'The service comes from a library, so this matters only if the app starts it.';
    // A request that is capped shows that the app changes type with the release.
    const isMeant = hasSoundType && isCapped;
    return {
      ...finding,
      severity: isMeant ? 'note' : 'warning',
      message: `${finding.message} ${rest}`,
      breaks: isMeant ? undefined : { effect: 'crash', phrase: `may crash when ${classOf(service)} starts` },
    };
  });
}

function untypedFindings({ app, asks, grants }: ManifestView, services: Component[]): Finding[] {
  // WorkManager requests the permission for every app that includes it, whether or not it is used.
  const isBroughtAlong = services.some(({ name }) => name.startsWith('androidx.work.'));
  const hasTypePermission = grants.some(({ name }) => name.startsWith(platformPermission(`${BASE}_`)));
  const own = services.filter(({ name, permission }) => !permission && !/^(androidx|com\.google)\./.test(name));
  if (!own[0] || !asks(BASE) || (isBroughtAlong && !hasTypePermission)) return [];
  return [
    {
      code: 'foreground-service-untyped',
      severity: 'warning',
      message: `The app requests ${BASE} and targets API ${app.targetSdk}, but no service has a type, so startForeground throws MissingForegroundServiceTypeException. Give the service that calls it a type, and request that type's permission.`,
      permission: platformPermission(BASE),
      source: own[0].source,
      snippet: 'android:foregroundServiceType="…"',
      breaks: { effect: 'feature', phrase: 'cannot start a foreground service' },
    },
  ];
}

export function serviceFindings(view: ManifestView): Finding[] {
  const { api, app, asks } = view;
  const services = app.components.filter(({ kind }) => kind === 'service');
  const typed = services.filter(
    ({ foregroundServiceType, enabled }) => foregroundServiceType && truthOf(enabled ?? '') !== false,
  );
  const findings: Finding[] = [];
  const first = typed.find(({ name }) => !name.startsWith('androidx.work.'));
  if (first && binds('foregroundServicesNeedPermission', api, app) && !asks(BASE))
    findings.push({
      code: 'foreground-service-permission',
      // Many libraries request it, and a source manifest does not show theirs.
      severity: app.isWhole ? 'error' : 'warning',
      message: `${classOf(first)} is a foreground service, and the app targets API ${app.targetSdk}. Without ${BASE}, startForeground throws SecurityException. Request it${app.isWhole ? '' : ', unless a library does'}.`,
      permission: platformPermission(BASE),
      source: first.source,
      snippet: requestLines([BASE]),
      breaks: app.isWhole ? crashOf(first) : undefined,
    });
  if (!binds('serviceTypesNeedPermissions', api, app)) return findings;
  if (!services.some(({ foregroundServiceType }) => foregroundServiceType)) return untypedFindings(view, services);
  return [...findings, ...typed.flatMap((service) => findingsOfService(view, service))].map((finding) => ({
    ...finding,
    cause: {
      text: `Foreground services of ${app.name} ${finding.breaks ? 'lack permissions that their types need, so startForeground throws SecurityException' : 'may lack a permission'}.`,
      item: finding.message,
    },
  }));
}
