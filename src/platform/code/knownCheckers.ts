export interface Place {
  /** `system`: a part of Android that is no binder service of its own, named in plain words. */
  kind: 'service' | 'provider' | 'system';
  name: string;
}

type Row = [names: RegExp, places: Place[], from?: number];

const named =
  (kind: Place['kind']) =>
  (...names: string[]): Place[] =>
    names.map((name) => ({ kind, name }));
const [service, provider, system] = [named('service'), named('provider'), named('system')];

/**
 * Where a check is made by hand, in native code or in a provider, annotations miss it or point elsewhere.
 * The first row that matches, and whose release has come, is the whole answer.
 */
const ROWS: Row[] = [
  [/^INTERNET$/, []],
  [/^CAMERA$/, service('media.camera')],
  [/^RECORD_AUDIO$/, service('media.audio_flinger')],
  [/^MODIFY_AUDIO_SETTINGS$/, service('audio')],
  [/^ACCESS_(FINE|COARSE|BACKGROUND)_LOCATION$|^ACCESS_LOCATION_EXTRA_COMMANDS$/, service('location')],
  [/^(BODY_SENSORS(_BACKGROUND)?|ACTIVITY_RECOGNITION|HIGH_SAMPLING_RATE_SENSORS)$/, service('sensorservice')],
  [/^health\./, service('healthconnect'), 34],
  [/^(READ|WRITE)_CONTACTS$/, provider('com.android.contacts')],
  [/^(READ|WRITE)_CALL_LOG$/, provider('call_log')],
  [/^(READ|WRITE)_CALENDAR$/, provider('com.android.calendar')],
  [/^READ_SMS$/, provider('sms')],
  [/^com\.android\.voicemail\.permission\./, provider('com.android.voicemail')],
  [/^(READ|WRITE|MANAGE)_EXTERNAL_STORAGE$/, provider('media'), 19],
  [/^READ_MEDIA_|^ACCESS_MEDIA_LOCATION$|^MANAGE_MEDIA$/, provider('media')],
  [/^WRITE_(SECURE_)?SETTINGS$/, provider('settings')],
  [/^SEND_SMS$/, service('isms')],
  [/^(RECEIVE_(BOOT_COMPLETED|SMS|MMS|WAP_PUSH)|PROCESS_OUTGOING_CALLS)$/, system('broadcast delivery')],
  [/^BLUETOOTH(_ADMIN|_SCAN|_CONNECT|_ADVERTISE|_PRIVILEGED)?$/, system('Bluetooth stack'), 17],
  [/^(ACCESS|CHANGE)_WIFI_(MULTICAST_)?STATE$|^NEARBY_WIFI_DEVICES$/, service('wifi')],
  [/^(ACCESS|CHANGE)_NETWORK_STATE$/, service('connectivity')],
  [/^NFC$/, service('nfc')],
  [/^WAKE_LOCK$/, service('power')],
  [/^VIBRATE$/, service('vibrator_manager'), 31],
  [/^VIBRATE$/, service('vibrator')],
  [/^(POST_NOTIFICATIONS|USE_FULL_SCREEN_INTENT|ACCESS_NOTIFICATION_POLICY)$/, service('notification')],
  [/^FOREGROUND_SERVICE/, service('activity')],
  [/^(SCHEDULE|USE)_EXACT_ALARM$/, service('alarm')],
  [/^(SYSTEM_ALERT_WINDOW|HIDE_OVERLAY_WINDOWS)$/, service('window')],
  [/^(GET_TASKS|REORDER_TASKS|DETECT_SCREEN_CAPTURE)$/, service('activity_task'), 29],
  [/^(GET_TASKS|REORDER_TASKS|KILL_BACKGROUND_PROCESSES)$/, service('activity')],
  [/^(QUERY_ALL_PACKAGES|(REQUEST_)?(INSTALL|DELETE)_PACKAGES)$/, service('package')],
  [/^(UPDATE_PACKAGES_WITHOUT_USER_ACTION|ENFORCE_UPDATE_OWNERSHIP)$/, service('package')],
  [/^PACKAGE_USAGE_STATS$/, service('usagestats')],
  [/^GET_ACCOUNTS$/, service('account')],
  [/^(READ|WRITE)_SYNC_(SETTINGS|STATS)$/, service('content')],
  [/^EXPAND_STATUS_BAR$/, service('statusbar')],
  [/^REQUEST_IGNORE_BATTERY_OPTIMIZATIONS$/, system('Settings')],
];

export function knownCheckersOf(shortName: string, api: number): Place[] | undefined {
  return ROWS.find(([names, , from = 0]) => api >= from && names.test(shortName))?.[1];
}
