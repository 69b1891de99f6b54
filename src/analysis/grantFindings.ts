import { escapeXml } from '../base/words';
import { shortPermission } from '../platform/names';
import type { Platform } from '../platform/platform';
import { NEWEST_API } from '../platform/releases';
import type { Grant } from '../simulation/packages/grants';
import { otherHomeOf } from '../simulation/packages/undeclared';
import type { PackageAccount } from './accounts';
import { STOPS_BOOT, type Finding } from './finding';

export function grantFinding(grant: Grant, account: PackageAccount, platform: Platform): Finding | undefined {
  const name = shortPermission(grant.name);
  const item = `${account.name}: ${name}`;
  if (grant.state === 'unknown') return unknownPermission(grant, account, platform);
  if (grant.name.startsWith('@'))
    return {
      code: 'request-by-resource',
      severity: 'warning',
      message: `Android drops the request for ${grant.name}, because it reads no resource there. Write the name out, or use a placeholder.`,
    };
  if (grant.caveat === 'signature-allowlist') {
    const rest =
      'granted by the platform key on a debuggable build only. A user build also needs a <signature-permissions> entry, or the app on the system image.';
    return {
      code: 'signature-allowlist',
      severity: 'warning',
      message: `${name} is ${rest}`,
      cause: { text: `These are ${rest}`, item },
    };
  }
  if (grant.caveat === 'oem-entry-missing')
    return {
      code: 'missing-oem-entry',
      severity: 'error',
      message: `No <oem-permissions> entry allows or denies ${name} to ${account.name}, so the device does not boot. Add one to a file in /oem/etc/permissions, or load the file that has it.`,
      snippet: `<oem-permissions package="${escapeXml(account.name)}">\n    <permission name="${escapeXml(grant.name)}" />\n</oem-permissions>`,
      breaks: STOPS_BOOT,
      fix: { label: 'Assume it is allowlisted', package: account.name, change: { allowlisted: true } },
    };
  if (grant.outcome === 'restricted' && !grant.implicit) {
    const rest =
      'restricted, and nothing exempts the app, so the user cannot allow it. Install the app with an installer, or name it in a default-permissions file with whitelisted="true".';
    return {
      code: 'restricted-permission',
      severity: account.computed?.app.recorded ? 'note' : 'warning',
      message: `${name} is ${rest}`,
      cause: { text: `Each of these is ${rest}`, item },
    };
  }
  if (grant.outcome === 'declared-late') {
    return {
      code: 'declared-late',
      severity: 'warning',
      message: `${account.name} misses ${name}, because it was installed before ${grant.declaredBy}, which declares it.`,
      cause: { text: `${account.name} misses these, because it was installed before ${grant.declaredBy}.`, item: name },
      fix: { label: 'Install it again', package: account.name, change: 'reinstall' },
    };
  }
  return undefined;
}

function unknownPermission(
  { name, implicit, obtainedBy }: Grant,
  { nearestNames, name: owner, computed }: PackageAccount,
  platform: Platform,
): Finding | undefined {
  const code = 'unknown-permission';
  const elsewhere = otherHomeOf(name, platform);
  if (elsewhere) {
    const cause = {
      text: 'These requests are passed over, since this device lacks the permissions.',
      item: `${name}. ${elsewhere}`,
    };
    return implicit
      ? undefined
      : { code, severity: 'note', message: `${name} does not exist on this device. ${elsewhere}`, cause };
  }
  const opening = `No loaded package declares "${name}".`;
  const nearest = nearestNames.get(name);
  if (nearest) return { code, severity: 'warning', message: `${opening} Did you mean ${nearest.name}?` };
  const targetSdk = computed?.app.targetSdk ?? 0;
  if (targetSdk > NEWEST_API && name.startsWith('android.')) {
    const rest = `The app targets API ${targetSdk}, and Sandglass knows the platform's names up to API ${NEWEST_API}.`;
    const cause = { text: `This device lacks these, which a later release may have. ${rest}`, item: name };
    return {
      code,
      severity: 'note',
      message: `This device lacks ${name}, which a later release may have. ${rest}`,
      cause,
    };
  }
  // Asking for another app's permission, in case that app is there, is no mistake.
  return obtainedBy === 'unknown' && !name.startsWith(`${owner}.`)
    ? {
        code,
        severity: 'note',
        message: `${opening} If another app does, load its manifest.`,
        cause: { text: 'No loaded package declares these. If other apps do, load their manifests.', item: name },
      }
    : {
        code,
        severity: 'warning',
        message: `${opening} Android passes over the request, so remove it, or load the manifest that declares it.`,
        cause: { text: 'No loaded package declares these, so Android passes over the requests.', item: name },
      };
}
