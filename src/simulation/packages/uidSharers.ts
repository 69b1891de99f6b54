import type { InstalledPackage } from './viewPackage';

/** The other packages in its uid. */
export function sharersOf(installed: InstalledPackage | null | undefined): string[] {
  return installed?.packagesInUid.filter((name) => name !== installed.app.name) ?? [];
}
