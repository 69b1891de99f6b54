import type { App, Device, PackageSetting } from './device';

/** A package whose requests are being decided, for one user. */
export interface Applicant {
  device: Device;
  app: App;
  /** Its copy on the system image, if it has one. */
  systemCopy?: App;
  installedAt: number;
  /** Negative for a package that is not installed. */
  appId: number;
  user: number;
  /** What was last done to one of its permissions after install, if anything was. */
  choice: (permission: string, forAllUsers?: boolean) => boolean | undefined;
}

export function applicantOf(
  device: Device,
  { app, systemCopy, installedAt, appId }: Pick<PackageSetting, 'app' | 'systemCopy' | 'installedAt' | 'appId'>,
  user: number,
): Applicant {
  return {
    device,
    app,
    systemCopy,
    installedAt,
    appId,
    user,
    choice: (permission, forAllUsers) =>
      device.choices
        .get(appId)
        ?.get(permission)
        ?.get(forAllUsers ? 0 : user),
  };
}
