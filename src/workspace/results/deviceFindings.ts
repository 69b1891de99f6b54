import type { Finding, Severity } from '../../analysis/finding';
import { count, listed } from '../../base/words';
import type { DeviceRecord } from '../../formats/device/packages/record';
import { INTERNET } from '../../platform/names';
import { holds } from '../../platform/rules';
import { PLATFORM_SIGNER, type Device, type PackageSetting } from '../../simulation/packages/device';
import type { PlatformKey } from '../setup/keyring';

/** What stands out across a real device, or an image. */
export function deviceWideFindings(
  device: Device,
  record: DeviceRecord,
  platformKey: PlatformKey | undefined,
): Finding[] {
  const { api } = device.platform;
  const apps = [...device.settings.values()].filter(({ app }) => app.recorded);
  const findings: Finding[] = [];
  function gather(
    code: string,
    severity: Severity,
    test: (setting: PackageSetting) => unknown,
    say: (names: string) => string,
  ): void {
    const found = apps.filter(test).map(({ app }) => app);
    const names = `${count(found.length, 'package')} (${listed(
      found.map(({ name }) => name),
      'and',
      3,
    )})`;
    if (found[0])
      findings.push({ code, severity, message: say(names), package: found[0].name, source: found[0].source });
  }

  if (platformKey?.testKey) {
    const message = `The platform's key is AOSP's public test key "${platformKey.testKey}", so anyone can sign an app that runs as the system. Build with private keys before release.`;
    findings.push({ code: 'public-platform-key', severity: 'warning', message, source: platformKey.reason.source });
  }
  gather(
    'installed-with-platform-key',
    'warning',
    ({ app, systemCopy }) => !systemCopy && app.signer === PLATFORM_SIGNER,
    (names) => `Outside the system image, the platform's key signs ${names}. That opens every signature permission.`,
  );
  gather(
    'debuggable',
    'warning',
    ({ app, systemCopy }) => systemCopy && app.application.debuggable,
    (names) => `On the system image, ${names} can be debugged, so anyone with adb can act with those grants.`,
  );
  gather(
    'old-target',
    'note',
    ({ app, systemCopy }) => !systemCopy && app.targetSdk < 23 && holds('dangerousIsGrantedAtRunTime', api),
    (names) => `A target below API 23 lets ${names} have dangerous permissions without a prompt.`,
  );
  if (record.permissions.some(({ name }) => name === INTERNET)) {
    gather(
      'undeclared-requests',
      'note',
      ({ app }) => app.requests.some(({ name }) => !device.permissions.has(name)),
      (names) =>
        `There are requests in ${names} for permissions that nothing on the device declares. Search for "unknown" to list them.`,
    );
  }
  gather(
    'not-for-first-user',
    'note',
    ({ app }) => app.recorded?.onlyUsers?.includes(0) === false,
    (names) => `User 0 does not have ${names}. What is shown is the grants of the first user who does.`,
  );
  gather(
    'grants-not-recorded',
    'note',
    ({ app }) => !app.recorded?.isWhole,
    (names) => `These files do not hold all the grants of ${names}. Add the output of dumpsys package, which does.`,
  );
  const [first] = record.packages;
  if (first && !record.listsRuntimeGrants && holds('dangerousIsGrantedAtRunTime', api))
    findings.push({
      code: 'runtime-grants-not-recorded',
      severity: 'note',
      message: `Run-time grants are not in packages.xml. Add ${holds('grantsAreKeptInAccessFiles', api) ? 'the output of dumpsys package' : 'runtime-permissions.xml'} to see them.`,
      source: { file: first.source.file, line: 1 },
    });
  return findings;
}
