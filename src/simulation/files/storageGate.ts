import { AID_USER_OFFSET, getgrnam } from '../../platform/aids';
import { platformPermission } from '../../platform/names';
import type { Gate, Remedy } from '../checks/answer';
import { requestLine, waysToGid, waysToPermission } from '../checks/remedies';
import type { Device } from '../packages/device';
import type { Identity } from '../process/identity';
import { storageRuling } from './externalStorage';

const OWN_FOLDER = {
  text: 'Use the app’s own folder, from getExternalFilesDir, or let the user pick a place with the storage access framework.',
};

export function waysToView(device: Device, who: Identity, shortName: string): Remedy[] {
  const permission = platformPermission(shortName);
  const grant = who.package?.grants.find(({ name }) => name === permission);
  if (who.package && grant?.changeable === 'app-op' && !grant.appOp) {
    return [
      {
        text: `Switch ${shortName} on in Settings.`,
        deed: { type: 'grant', package: who.package.app.name, permission, user: Math.floor(who.uid / AID_USER_OFFSET) },
      },
      OWN_FOLDER,
    ];
  }
  if (grant?.state === 'granted')
    return [
      { text: 'Opt out of scoped storage.', snippet: '<application android:requestLegacyExternalStorage="true">' },
      OWN_FOLDER,
    ];
  if (!grant && shortName === 'MANAGE_EXTERNAL_STORAGE')
    return [
      {
        text: `Request ${shortName}, and have the user switch all-files access on in Settings.`,
        snippet: requestLine(permission),
      },
      OWN_FOLDER,
    ];
  return [...waysToPermission(device, who, permission), OWN_FOLDER];
}

/** The check that the storage daemon makes after the kernel's, where it makes one. */
export function storageGate(device: Device, who: Identity, path: string, isWrite: boolean): Gate[] {
  const ruling = storageRuling(device, who, path, isWrite);
  if (!ruling) return [];
  const { verdict, text, needs, needsGroup = '' } = ruling;
  const gid = getgrnam(device.platform.aids, needsGroup)?.id;
  const ways = (): Remedy[] =>
    needs ? waysToView(device, who, needs) : gid === undefined ? [OWN_FOLDER] : waysToGid(device, who, gid);
  const cause =
    verdict === 'undetermined'
      ? `it depends on ${who.package ? 'who made the file' : 'the app’s manifest'}`
      : undefined;
  return [
    { kind: 'storage', place: path, verdict, cause, why: [{ text }], remedies: verdict === 'denied' ? ways() : [] },
  ];
}
