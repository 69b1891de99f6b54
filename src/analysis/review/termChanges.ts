// Changes to a permission that both sides request: how it is obtained, and what the request promises.
import { shortPermission } from '../../platform/names';
import type { App } from '../../simulation/packages/device';
import type { Grant } from '../../simulation/packages/grants';
import type { Change, Pair } from './change';
import { ownSource } from './grantChanges';

const NEVER_FOR_LOCATION = 0x10000;
const FIRST_WITH_FLAGS = 31;

const disavowsLocation = ({ requests }: App, name: string): boolean =>
  requests.some(
    ({ name: requested, usesPermissionFlags: flags = '' }) =>
      requested === name && (flags.includes('neverForLocation') || (Number(flags) & NEVER_FOR_LOCATION) !== 0),
  );

/** What the user must do first. Null: nothing. */
function askingOf({ obtainedBy, setting }: Grant): string | null {
  if (obtainedBy === 'prompt') return 'a prompt';
  return obtainedBy === 'settings' && !setting?.isOnByDefault ? 'a switch in Settings' : null;
}

type Told = Pick<Change, 'kind' | 'severity' | 'message' | 'nextStep'>;

function consentChange(owner: string, earlier: Grant, grant: Grant): Told[] {
  const [asked, asks] = [askingOf(earlier), askingOf(grant)];
  // A grant that comes or goes is told as a gain or a loss.
  if (earlier.state !== 'granted' || grant.state !== 'granted' || !asked === !asks || grant.implicit) return [];
  const short = shortPermission(grant.name);
  return [
    {
      kind: asks ? 'consent-needed' : 'consent-bypassed',
      severity: 'warning',
      message: asks
        ? `${owner} now needs ${asks} for ${short}, which it held without one.`
        : `${owner} now holds ${short} without ${asked}.`,
      nextStep: asks
        ? 'Add code that asks for it before it is used, and handle a refusal.'
        : 'Check that it may have this without the user being asked.',
    },
  ];
}

function flagChange({ was, now, after }: Pair, { name, state }: Grant): Told[] {
  const disavows = disavowsLocation(now.app, name);
  if (after.device.platform.api < FIRST_WITH_FLAGS || state === 'dropped') return [];
  if (disavows === disavowsLocation(was.app, name)) return [];
  const [owner, short] = [now.app.name, shortPermission(name)];
  return [
    {
      kind: 'permission-flags-changed',
      severity: disavows ? 'note' : 'warning',
      message: disavows
        ? `${owner} now marks ${short} neverForLocation, so its scans need no location permission, and some beacons are left out of them.`
        : `${owner} no longer marks ${short} neverForLocation, so its scans may reveal location, and find nothing without ACCESS_FINE_LOCATION.`,
      nextStep: disavows
        ? 'Check that the app derives no location from them.'
        : 'Add android:usesPermissionFlags="neverForLocation" again, or ask for ACCESS_FINE_LOCATION.',
    },
  ];
}

export function termChanges(pair: Pair): Change[] {
  const owner = pair.now.app.name;
  // An app is written for its target, so it already asks wherever a release makes it.
  const isOneRelease = pair.before.device.platform.api === pair.after.device.platform.api;
  const had = new Map(pair.was.grants.map((grant) => [grant.name, grant]));
  return pair.now.grants.flatMap((grant) => {
    const earlier = had.get(grant.name);
    if (!earlier || earlier.state === 'dropped') return [];
    const { name, why } = grant;
    return [...(isOneRelease ? consentChange(owner, earlier, grant) : []), ...flagChange(pair, grant)].map(
      (told): Change => ({ ...told, package: owner, name, side: 'after', source: ownSource(why), why }),
    );
  });
}
