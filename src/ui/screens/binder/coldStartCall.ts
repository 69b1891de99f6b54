import { platformPermission } from '../../../platform/names';
import type { WorkspaceApp } from '../../../simulation/binder/run/runScenario';
import type { FollowRequest } from '../../../workspace/code/followRequest';

/** Links of the first release name the cold start's last call by its service. */
const CALLS_BY_SERVICE: [service: string, permission: string, method: string][] = [
  ['location', 'ACCESS_FINE_LOCATION', 'LocationManager.getLastKnownLocation'],
  ['wifi', 'ACCESS_WIFI_STATE', 'WifiManager.getWifiState'],
  ['connectivity', 'ACCESS_NETWORK_STATE', 'ConnectivityManager.getActiveNetworkInfo'],
  ['power', 'WAKE_LOCK', 'PowerManager.WakeLock.acquire'],
  ['vibrator', 'VIBRATE', 'Vibrator.vibrate'],
];

/** With no service named, it is the first whose permission the app requests. */
export function coldStartCall(service: string | null, app: WorkspaceApp | undefined): FollowRequest | undefined {
  const [, name, method] =
    CALLS_BY_SERVICE.find(([each]) => each === service) ??
    CALLS_BY_SERVICE.find(([, each]) => app?.grants.some((grant) => grant.name === platformPermission(each))) ??
    [];
  return name ? { permission: platformPermission(name), method } : undefined;
}
