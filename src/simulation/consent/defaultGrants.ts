import type { Reason } from '../../base/source';
import { truthOf } from '../../formats/app/manifest/components';
import { AID_APP_START } from '../../platform/aids';
import { isPrivilegedPlace } from '../../platform/partitions';
import type { Applicant } from '../packages/applicant';
import { isPlatformSigned } from '../packages/device';

export interface Pregrant {
  reason: Reason;
  isFixed: boolean;
  /** It lifts a restriction too. */
  isExempt: boolean;
}

/** Why the system grants a run-time permission at first boot, with nobody asked. */
export function pregrantOf({ device, app, systemCopy, appId }: Applicant, name: string): Pregrant | undefined {
  const { api, config } = device.platform;
  const fixed = (text: string): Pregrant => ({ reason: { text }, isFixed: true, isExempt: true });
  if (systemCopy && appId >= 0 && appId < AID_APP_START)
    return fixed(`It runs as uid ${appId}, a part of the system, which gets its run-time permissions unasked.`);
  if (
    systemCopy &&
    isPrivilegedPlace(systemCopy.place) &&
    truthOf(systemCopy.application.persistent ?? '') &&
    isPlatformSigned(api, app)
  )
    return fixed('A persistent, privileged app with the platform key gets its run-time permissions unasked.');
  const entry = config.defaultGrants?.find(
    ({ packageName, permission, certificate }) =>
      packageName === app.name &&
      permission === name &&
      (systemCopy ?? app.signature?.certificates.some(({ sha256 }) => sha256 === certificate)),
  );
  const text = 'A default-permissions file grants it at first boot, with nobody asked.';
  return entry && { ...entry, reason: { text, source: entry.source } };
}
