// The words that a user sees on a phone that runs stock Android, in English.

import { ownValue } from '../../base/collections';
import { shortPermission } from '../names';

const SWITCHES: Record<string, string> = {
  SYSTEM_ALERT_WINDOW: 'Display over other apps',
  WRITE_SETTINGS: 'Modify system settings',
  REQUEST_INSTALL_PACKAGES: 'Install unknown apps',
  PACKAGE_USAGE_STATS: 'Usage access',
  LOADER_USAGE_STATS: 'Usage access',
  MANAGE_EXTERNAL_STORAGE: 'All files access',
  MANAGE_MEDIA: 'Media management apps',
  INTERACT_ACROSS_PROFILES: 'Connected work & personal apps',
  SCHEDULE_EXACT_ALARM: 'Alarms & reminders',
  USE_FULL_SCREEN_INTENT: 'Full screen notifications',
  ACCESS_NOTIFICATION_POLICY: 'Do Not Disturb access',
  ACCESS_MOCK_LOCATION: 'Select mock location app',
  REQUEST_IGNORE_BATTERY_OPTIMIZATIONS: 'Battery optimization',
  BIND_NOTIFICATION_LISTENER_SERVICE: 'Notification access',
  BIND_ACCESSIBILITY_SERVICE: 'Accessibility',
  BIND_DEVICE_ADMIN: 'Device admin apps',
  BIND_VPN_SERVICE: 'VPN',
  BIND_INPUT_METHOD: 'On-screen keyboard',
  BIND_AUTOFILL_SERVICE: 'Autofill service',
};

const GROUPS: Record<string, string> = {
  READ_MEDIA_VISUAL: 'Photos and videos',
  READ_MEDIA_AURAL: 'Music and audio',
  ACTIVITY_RECOGNITION: 'Physical activity',
  SENSORS: 'Body sensors',
  CALL_LOG: 'Call logs',
  SMS: 'SMS',
  XR_TRACKING: 'XR tracking',
  XR_TRACKING_SENSITIVE: 'Sensitive XR tracking',
};

const ROLES: Record<string, string> = {
  SMS: 'default SMS app',
  DIALER: 'default phone app',
  HOME: 'default home app',
  BROWSER: 'default browser',
  ASSISTANT: 'default assistant',
};

const inWords = (name: string): string => name.charAt(0) + name.slice(1).toLowerCase().replaceAll('_', ' ');

export const switchLabel = (name: string): string => ownValue(SWITCHES, name) ?? inWords(name);

/** An app's own permission that names no group has a dialog to itself. */
export function groupLabel(group: string | undefined, permission: string): string {
  const name = group?.startsWith('android.permission-group.') ? shortPermission(group) : undefined;
  if (name && name !== 'UNDEFINED') return ownValue(GROUPS, name) ?? inWords(name);
  return (name ? permission : (group ?? permission)).replace(/^.*\.(?=.)/, '');
}

export const roleLabel = (name: string): string => ownValue(ROLES, name) ?? `holder of the ${name} role`;
