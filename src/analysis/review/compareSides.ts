import { unique } from '../../base/collections';
import type { Source } from '../../base/source';
import { truthOf } from '../../formats/app/manifest/components';
import { isPrivilegedPlace } from '../../platform/partitions';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';
import type { App } from '../../simulation/packages/device';
import { updateObstacle } from '../../simulation/packages/install/conflictChecks';
import type { PackageAccount } from '../accounts';
import { bySeverity, type Severity } from '../finding';
import { brokenFeatures, withBreakage } from './breakage';
import { newConflicts, newExpectations } from './buildChanges';
import type { Change, Side } from './change';
import { componentChanges } from './componentChanges';
import { gidChanges, permissionChanges } from './grantChanges';
import { configurationChanges, declarationChanges } from './platformChanges';
import { termChanges } from './termChanges';

/** A text manifest's key is only assumed, and is no ground for saying that it changed. */
export const hasRealKey = ({ signer, name, hasUnknownKey }: App): boolean => signer !== name && !hasUnknownKey;

function identityChanges(
  name: string,
  before: PackageAccount | undefined,
  after: PackageAccount | undefined,
  { device }: Side,
): Change[] {
  const changes: Change[] = [];
  const sourceOf = (account: PackageAccount | undefined): Source | undefined =>
    account?.computed?.app.source ?? account?.observed?.entry.source;
  const add = (
    kind: Change['kind'],
    severity: Severity,
    message: string,
    nextStep: string,
    { subject = name, source = sourceOf(after ?? before) } = {},
  ): number =>
    changes.push({
      package: name,
      kind,
      name: subject,
      severity,
      message,
      nextStep,
      side: after ? 'after' : 'before',
      source,
      why: [],
    });
  const [was, app] = [before?.computed?.app, after?.computed?.app];
  if (!before) add('package-added', 'note', `${name} is new.`, 'Review all that it is granted.');
  if (!after) add('package-removed', 'note', `${name} is gone.`, 'Check that no other app relies on it.');

  const error = after?.computed?.error;
  const earlierError = before?.computed?.error;
  if (error && error.code !== earlierError?.code)
    add('install-fails', 'error', `${name} would not install: ${error.code}. ${error.cause}`, error.remedy, {
      subject: error.code,
      source: error.source,
    });
  if (earlierError && app && !error)
    add(
      'install-mended',
      'note',
      `${name} now installs, where it failed with ${earlierError.code}.`,
      'Nothing more is needed.',
      { subject: earlierError.code },
    );
  if (!was || !app) return changes;

  const areKeysKnown = hasRealKey(was) && hasRealKey(app);
  if (areKeysKnown && was.signer !== app.signer) {
    const isRotation = app.pastSigners?.includes(was.signer) === true;
    add(
      'signer-changed',
      isRotation ? 'warning' : 'error',
      `${name} is signed with the key ${app.signer}, where it had ${was.signer}${isRotation ? ', and proves the rotation' : ''}.`,
      isRotation
        ? 'Check that the rotation was meant.'
        : 'Check who built it. Sign it with the old key, or with proof of rotation.',
    );
  }
  if (was.sharedUserId !== app.sharedUserId) {
    add(
      'shared-uid-changed',
      'error',
      `The shared user of ${name} goes from ${was.sharedUserId ?? 'none'} to ${app.sharedUserId ?? 'none'}.`,
      'Keep sharedUserId as it was: it decides whose data and grants the app has.',
      { subject: app.sharedUserId ?? was.sharedUserId },
    );
  }
  if (isPrivilegedPlace(app.place) && !isPrivilegedPlace(was.place))
    add(
      'became-privileged',
      'warning',
      `${name} moves from ${was.place} to ${app.place}, and so is privileged.`,
      'Check its allowlist entries.',
    );
  if (truthOf(app.application.debuggable ?? '') && !truthOf(was.application.debuggable ?? ''))
    add(
      'became-debuggable',
      'warning',
      `${name} can now be debugged, so anyone with adb can act with its grants.`,
      'Leave android:debuggable to the debug build.',
    );
  const obstacle = app.recorded
    ? undefined
    : updateObstacle(device, was, areKeysKnown ? app : { ...app, signer: was.signer });
  if (obstacle)
    add(
      'update-fails',
      'error',
      `${name} would not install over the old version: ${obstacle.code}. ${obstacle.cause}`,
      obstacle.remedy,
      { subject: obstacle.code },
    );
  return changes;
}

/** What differs in effect. Order, formatting and a higher version number make no difference. */
export function compareSides(before: Side, after: Side): Change[] {
  const [had, has] = [before, after].map(
    ({ packages }) =>
      new Map(
        packages
          .filter(({ onDevice, computed }) => onDevice || !computed || computed.error)
          .map((account) => [account.name, account]),
      ),
  );
  const names = unique([...(has?.keys() ?? []), ...(had?.keys() ?? [])]);
  const changes = names.flatMap((name) => {
    const [earlier, account] = [had?.get(name), has?.get(name)];
    // The framework is always there, though it is listed only when a file of the user's speaks of it.
    if (name === FRAMEWORK_PACKAGE && !(earlier && account)) return [];
    const [was, now] = [earlier?.computed, account?.computed];
    const pair = was && now && !was.app.recorded && !now.app.recorded ? { was, now, before, after } : undefined;
    const permissions = permissionChanges(name, earlier, account);
    return [
      ...identityChanges(name, earlier, account, after),
      ...(pair ? [...withBreakage(permissions, pair), ...termChanges(pair)] : permissions),
      ...(now && !earlier ? brokenFeatures(name, before, after) : []),
      ...newConflicts(name, before, after),
      ...newExpectations(name, before, after, was?.app.requests.map((request) => request.name) ?? []),
      ...gidChanges(name, earlier, account),
      ...(earlier && !earlier.computed
        ? []
        : componentChanges(earlier?.computed?.app, account?.computed?.app, before, after)),
    ];
  });
  const boot: Change[] =
    after.bootFailure && !before.bootFailure
      ? [
          {
            package: null,
            kind: 'boot-fails',
            name: 'boot',
            severity: 'error',
            message: `The device would not boot: ${after.bootFailure.exception}`,
            nextStep: after.bootFailure.mends[0]
              ? `Add the missing allowlist entries, as ${after.bootFailure.mends[0].path}.`
              : 'Keep one mapping for each permission.',
            side: 'after',
            why: [],
          },
        ]
      : [];
  // What an app asked for itself comes before what others get by it.
  const isInherited = ({ why }: Change): number => Number(why[0]?.text.includes(' shares its uid with ') === true);
  return bySeverity([
    ...boot,
    ...changes.sort((a, b) => isInherited(a) - isInherited(b)),
    ...declarationChanges(before, after),
    ...configurationChanges(before, after),
  ]);
}
