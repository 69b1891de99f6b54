import { platformPermission } from '../../platform/names';
import { requestLine } from '../../simulation/checks/remedies';
import type { App, Device } from '../../simulation/packages/device';
import type { Grant } from '../../simulation/packages/grants';

/** An app on one release, for asking what its manifest lacks. Names are short for the platform's. */
export interface ManifestView {
  device: Device;
  api: number;
  app: App;
  grants: Grant[];
  /** The grant of a request that is in force on this release. */
  asks: (name: string) => Grant | undefined;
}

export function manifestView(device: Device, app: App, grants: Grant[]): ManifestView {
  const inForce = new Map(grants.filter(({ state }) => state !== 'dropped').map((grant) => [grant.name, grant]));
  return { device, api: device.platform.api, app, grants, asks: (name) => inForce.get(platformPermission(name)) };
}

export const requestLines = (names: string[]): string => names.map(platformPermission).map(requestLine).join('\n');

export const cappedLine = (name: string, api: number): string =>
  requestLines([name]).replace(' />', ` android:maxSdkVersion="${api}" />`);
