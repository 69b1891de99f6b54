import { groupBy } from '../base/collections';
import { listed } from '../base/words';
import { authoritiesOf } from '../formats/app/manifest/components';
import { AID_USER_OFFSET } from '../platform/aids';
import { hasPlaceholder, shortPermission } from '../platform/names';
import { partitionOf } from '../platform/partitions';
import type { Platform } from '../platform/platform';
import { parseProtectionLevel } from '../platform/protectionLevel';
import { holds } from '../platform/rules';
import { allowlistPartition } from '../simulation/packages/allowlist';
import { isSystemApp, PLATFORM_SIGNER, type App, type Device } from '../simulation/packages/device';
import type { Grant } from '../simulation/packages/grants';
import { otherReleasesOf, usualDeclarerOf } from '../simulation/packages/undeclared';
import type { InstalledPackage } from '../simulation/packages/viewPackage';
import type { PackageAccount } from './accounts';
import { allowlistXml } from './bootFailure';
import type { Finding, Fix } from './finding';

export function packageFindings(account: PackageAccount, device: Device): Finding[] {
  const { platform } = device;
  const { computed } = account;
  if (!computed) return [];
  const findings = [
    ...installFindings(computed, account),
    ...(computed.app.recorded ? [] : unreadLevels(computed, platform)),
    ...signatureFindings(computed.app),
    ...missingEntries(computed, device),
    ...skippedProviders(computed, device),
    ...computed.grants.flatMap((grant) => {
      const finding = computed.app.recorded ? undefined : grantFinding(grant, account, platform);
      return finding ? [{ permission: grant.name, source: grant.why[0]?.source, ...finding }] : [];
    }),
    ...deviceFindings(computed, account),
  ];
  return findings.map((finding) => ({ ...finding, package: account.name }));
}

function installFindings({ app, error }: InstalledPackage, { deviceFix }: PackageAccount): Finding[] {
  if (!error) return [];
  const { code, cause, remedy, source, offenders = [], signerNeeded: signer, otherParty } = error;
  const label =
    error.stage === 2
      ? 'Assume that it will be signed'
      : signer === PLATFORM_SIGNER
        ? 'Assume the platform key'
        : `Assume the key of ${otherParty === app.name ? 'the installed version' : otherParty}`;
  const fix: Fix | undefined =
    signer !== undefined
      ? { label, package: app.name, change: { signer } }
      : otherParty
        ? {
            label: `Uninstall ${otherParty}, and try again`,
            package: app.name,
            change: 'reinstall',
            deed: { type: 'uninstall', package: otherParty },
          }
        : deviceFix;
  return [
    {
      code: 'install-failed',
      severity: 'error',
      message: `${app.name} fails to install with ${code}. ${cause} ${remedy}`,
      source,
      fix,
    },
    ...offenders.slice(1).map((offender): Finding => ({
      code: 'manifest-malformed',
      severity: 'error',
      message: offender.text,
      source: offender.source,
    })),
  ];
}

/** The boot scans the system image's copy, even of a package that has been updated. */
function missingEntries(computed: InstalledPackage, device: Device): Finding[] {
  const { app, systemPlace, presence, grants } = computed;
  if (!systemPlace || presence !== 'installed') return [];
  const stopsBoot = holds('allowlistViolationStopsBoot', device.platform.api) && isSystemApp(app);
  const partition = allowlistPartition(partitionOf(systemPlace));
  return grants
    .filter(({ outcome, caveat }) => outcome === 'not-allowlisted' || caveat === 'allowlist-only-logs')
    .map(({ name, outcome, why }) => ({
      code: 'missing-allowlist-entry',
      severity: outcome === 'not-allowlisted' ? 'error' : 'warning',
      message: `${shortPermission(name)} is not in the privileged allowlist for ${app.name}, so a device that enforces the list ${stopsBoot ? 'does not boot' : 'denies it'}. Add it to a file in /${partition}/etc/permissions, or load the file that has it.`,
      permission: name,
      source: why[0]?.source,
      snippet: allowlistXml([{ package: app.name, permission: name }]),
      missingEntry: { partition, stopsBoot: stopsBoot && outcome === 'not-allowlisted' },
      fix: { label: 'Assume it is allowlisted', package: app.name, change: { allowlisted: true } },
    }));
}

function signatureFindings(app: App): Finding[] {
  const { signature, source, name } = app;
  const testKey = signature?.certificates.find((certificate) => certificate.testKey)?.testKey;
  const findings: Finding[] = [];
  if (testKey)
    findings.push({
      code: 'public-test-key',
      severity: 'warning',
      message: `${name} is signed with AOSP's public test key "${testKey}", so anyone can make an update for it. Sign it with a private key.`,
      source,
    });
  if (signature?.fault && (isSystemApp(app) || app.isSignedLater) && signature.present.length > 0)
    findings.push({
      code: 'signature-fails',
      severity: 'warning',
      message: `The signature of ${name} does not verify. ${signature.fault.cause}`,
      source,
    });
  return findings;
}

function skippedProviders({ app, presence }: InstalledPackage, { providers }: Device): Finding[] {
  return (presence === 'installed' && isSystemApp(app) ? app.components : []).flatMap((component) =>
    authoritiesOf(component).flatMap((authority): Finding[] => {
      const owner = providers.get(authority)?.app.name ?? app.name;
      const message = `${owner} already has the authority ${authority}, so the boot skips this provider of ${app.name}. Give it an authority of its own.`;
      return owner === app.name || hasPlaceholder(authority)
        ? []
        : [{ code: 'skipped-provider', severity: 'warning', message, source: component.source }];
    }),
  );
}

function unreadLevels({ app }: InstalledPackage, { api }: Platform): Finding[] {
  return app.permissions
    .filter(({ protectionLevel }) => !parseProtectionLevel(protectionLevel, api))
    .map(({ name, protectionLevel, source }) => ({
      code: 'unread-protection-level',
      severity: 'warning',
      message: `The protectionLevel of ${name}, "${protectionLevel}", cannot be read. Write normal, dangerous or signature, with any flags after a |.`,
      source,
    }));
}

function grantFinding(grant: Grant, account: PackageAccount, platform: Platform): Finding | undefined {
  const name = shortPermission(grant.name);
  if (grant.state === 'unknown') return unknownPermission(grant, account, platform);
  if (grant.caveat === 'signature-allowlist') {
    return {
      code: 'signature-allowlist',
      severity: 'warning',
      message: `${name} is granted by the platform key on a debuggable build only. A user build also needs a <signature-permissions> entry, or the app on the system image.`,
    };
  }
  if (grant.outcome === 'declared-late') {
    return {
      code: 'declared-late',
      severity: 'warning',
      message: `${account.name} misses ${name}, because it was installed before ${grant.declaredBy}, which declares it.`,
      fix: { label: 'Install it again', package: account.name, change: 'reinstall' },
    };
  }
  return undefined;
}

function unknownPermission(
  { name, implicit }: Grant,
  { nearestNames }: PackageAccount,
  platform: Platform,
): Finding | undefined {
  const code = 'unknown-permission';
  const elsewhere = otherReleasesOf(name, platform);
  if (elsewhere)
    return implicit
      ? undefined
      : { code, severity: 'note', message: `${name} does not exist on this release. ${elsewhere}` };
  const usual = usualDeclarerOf(name);
  if (usual) return { code, severity: 'note', message: `No loaded package declares "${name}". ${usual}` };
  const nearest = nearestNames.get(name);
  const hint = nearest?.isClose
    ? `Did you mean ${nearest.name}?`
    : `If another app does, load its manifest.${nearest ? ` The nearest known name is ${nearest.name}.` : ''}`;
  return { code, severity: 'warning', message: `No loaded package declares "${name}". ${hint}` };
}

function deviceFindings(
  { uid }: InstalledPackage,
  { name, observed, differences, deviceFix }: PackageAccount,
): Finding[] {
  if (!observed) return [];
  const { source } = observed.entry;
  // Gids that differ for one reason make one finding.
  const findings = [...groupBy(differences, ({ explanation }) => explanation.text)].map(([cause, alike]): Finding => {
    const gids = `${alike.length > 1 ? 'gids' : 'gid'} ${listed(
      alike.map(({ gid }) => gid),
      'and',
      8,
    )}`;
    const where =
      alike[0]?.onlyIn === 'observed' ? 'on the device, but not as computed' : 'as computed, but not on the device';
    return {
      code: 'gid-difference',
      severity: 'warning',
      message: `${name} has ${gids} ${where}. ${cause}`,
      gid: alike[0]?.gid,
      source,
      fix: deviceFix,
    };
  });
  if (uid !== null && uid % AID_USER_OFFSET !== observed.entry.uid) {
    const message = `${name} has uid ${observed.entry.uid} on the device, but ${uid} here. Check its sharedUserId, and any uid that you set.`;
    findings.push({ code: 'uid-difference', severity: 'warning', message, source });
  }
  return findings;
}
