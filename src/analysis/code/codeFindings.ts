import { groupBy } from '../../base/collections';
import { listed } from '../../base/words';
import type { CodeFacts } from '../../formats/app/dex/codeFacts';
import { shortMember } from '../../platform/code/descriptors';
import { permissionsOf, type Sdk } from '../../platform/code/sdk';
import { platformPermission, shortPermission } from '../../platform/names';
import { requestLine } from '../../simulation/checks/remedies';
import { findPermission } from '../../simulation/consent/stockPermissions';
import type { Device } from '../../simulation/packages/device';
import type { InstalledPackage } from '../../simulation/packages/viewPackage';
import type { Finding } from '../finding';
import { isOwn, type CodeAccount } from './codeUses';

interface Subject {
  installed: InstalledPackage;
  code: CodeFacts;
  account: CodeAccount;
  /** The packages that its `<instrumentation>` elements run in. */
  instrumented: string[];
  hasSplits: boolean;
}

/** Where an annotation says more than the service enforces: the method, and the permissions that it can do without. */
const OVERSTATED: [method: RegExp, permissions: RegExp, belowTarget?: number][] = [
  // These hide a value, or are callbacks that an override passes on.
  [/^(ServiceState|PhoneStateListener|TelephonyCallback)\.|\.setFullScreenIntent$/, /./],
  [/^TelephonyManager\.getServiceState$|^WifiRttManager\./, /_LOCATION$/],
  [/^(WifiManager|TelephonyManager)\./, /ACCESS_FINE_LOCATION$/, 29],
  [/./, /SCHEDULE_EXACT_ALARM$/, 31],
  [/./, /NEARBY_WIFI_DEVICES$/, 33],
];

/** A request for the second passes a check for the first. */
const STAND_INS = [
  ['USE_FINGERPRINT', 'USE_BIOMETRIC'],
  ['SCHEDULE_EXACT_ALARM', 'USE_EXACT_ALARM'],
  ['ACCESS_COARSE_LOCATION', 'ACCESS_FINE_LOCATION'],
  ['KILL_BACKGROUND_PROCESSES', 'RESTART_PACKAGES'],
].map((pair) => pair.map(platformPermission));

/** Only for the app's own code, an unconditional rule, and a permission that a request would get. */
function calledButNotRequested(
  { installed: { app, grants }, account, instrumented }: Subject,
  device: Device,
): Finding[] {
  // Code that runs under another package's uid has that package's permissions.
  if (app.sharedUserId || instrumented.some((name) => name !== app.name) || account.api !== device.platform.api)
    return [];
  // A request with a maxSdkVersion shows that the author knows, and keeps the call to older releases.
  const isRequested = (name: string): boolean =>
    grants.some(
      (grant) => grant.name === name || STAND_INS.some(([one, other]) => one === name && other === grant.name),
    );
  const isOverstated = (api: string, name: string): boolean =>
    OVERSTATED.some(
      ([method, names, below = Infinity]) => app.targetSdk < below && method.test(shortMember(api)) && names.test(name),
    );
  const isInReach = (name: string): boolean =>
    ['normal', 'dangerous'].includes(findPermission(device, name)?.level?.base ?? '');
  const wants = account.uses.flatMap(({ kind, api, callers, rules }) => {
    const caller = callers.find((each) => isOwn(account, each));
    if (kind !== 'method' || !caller) return [];
    return rules
      .filter(({ conditional }) => !conditional)
      .flatMap(({ anyOf, allOf = [] }) => (anyOf ? [anyOf] : allOf.map((name) => [name])))
      .flatMap((names) => (names.some(isRequested) ? [] : (names.find(isInReach) ?? [])))
      .filter((permission) => !isOverstated(api, permission))
      .map((permission) => ({ permission, call: `${shortMember(caller)} calls ${shortMember(api)}` }));
  });
  return [...groupBy(wants, ({ permission }) => permission)].map(([permission, calls]) => ({
    code: 'called-not-requested',
    severity: 'warning',
    message: `${calls[0]?.call}, which needs ${shortPermission(permission)}, and the manifest does not request it.`,
    package: app.name,
    permission,
    source: app.source,
    snippet: requestLine(permission),
    breaks: { effect: 'feature', phrase: `may fail in ${calls[0]?.call.replace(/ calls .*/, '')}` },
  }));
}

/** Only where the tables know every way to use the permission, and no code can be hiding. */
function noReferenceFound({ installed: { app }, code, instrumented, hasSplits }: Subject, sdk: Sdk): Finding[] {
  const mayHideCode =
    code.hasNativeCode || code.loadsCode || code.faults.length > 0 || (app.packaging?.needsSplits && !hasSplits);
  if (mayHideCode || app.sharedUserId || instrumented.length > 0 || code.classes === 0) return [];
  const names = [...code.names.map(([name]) => name), ...app.components.flatMap(({ actions = [] }) => actions)];
  const signs = new Set([
    ...names,
    ...names.flatMap((name) => sdk.rulesOfName(name)).flatMap(permissionsOf),
    ...code.calls.flatMap(([reference]) => sdk.rulesOnAnyRelease(reference)).flatMap(permissionsOf),
  ]);
  for (const [one = '', other = ''] of STAND_INS) if (signs.has(one)) signs.add(other);
  return [...groupBy(app.requests, ({ name }) => name)]
    .filter(([name]) => sdk.table.tellingAbsence.includes(name) && !signs.has(name))
    .map(([permission, [request]]) => ({
      code: 'no-reference-found',
      severity: 'note',
      message: `No reference to ${shortPermission(permission)} was found in the code. Reflection would not show.`,
      package: app.name,
      permission,
      source: request?.source,
      cause: {
        text: 'No reference to these permissions was found in the code. Reflection would not show.',
        item: shortPermission(permission),
      },
    }));
}

export function codeFindings(subject: Subject, device: Device, sdk: Sdk): Finding[] {
  const { installed, code } = subject;
  const unread: Finding = {
    code: 'code-not-read',
    severity: 'note',
    message: `Some of its code could not be read, so callers may be missing. ${listed(code.faults, 'and', 2)}`,
    package: installed.app.name,
  };
  return [
    ...calledButNotRequested(subject, device),
    ...noReferenceFound(subject, sdk),
    ...(code.faults.length > 0 ? [unread] : []),
  ];
}
