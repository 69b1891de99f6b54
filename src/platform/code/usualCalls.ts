// What the generated tables cannot tell: calls that go through native code or a provider, and refusals that are no exception.
import { ownValue } from '../../base/collections';
import { platformPermission } from '../names';

/** An object that servicemanager does not know, and the call that hands it out. */
export interface Broker {
  service: string;
  method: string;
  /** How its own process gives it to the activity manager. Absent where it lives in the broker's process. */
  publishedBy?: string;
}

export interface UsualCall {
  /** As `WindowManager.addView`. */
  method: string;
  /** The service or provider that checks. */
  place: string;
  interface: string;
  /** The first that the release has. */
  binder: string[];
  /** The permissions of which any passes the check, where there are several. */
  anyOf?: string[];
}

const PROVIDER = 'android.content.IContentProvider';
const ACTIVITY = 'android.app.IActivityManager';
const HEALTH = 'android.health.connect.aidl.IHealthConnectService';
const ANY_PROVIDER = '';

const call = (method: string, place: string, descriptor: string, ...binder: string[]): UsualCall => ({
  method,
  place,
  interface: descriptor,
  binder,
});
const resolver = (name: string): UsualCall => call(`ContentResolver.${name}`, ANY_PROVIDER, PROVIDER, name);
const record = (method: string, name: string): UsualCall =>
  call(method, 'media.audio_flinger', `android.media.${name}`, 'createRecord');

const ROWS: [names: RegExp, call: UsualCall, from?: number, to?: number][] = [
  [
    /^ACCESS_(FINE|COARSE)_LOCATION$/,
    {
      ...call(
        'LocationManager.getLastKnownLocation',
        'location',
        'android.location.ILocationManager',
        'getLastLocation',
      ),
      anyOf: ['ACCESS_FINE_LOCATION', 'ACCESS_COARSE_LOCATION'].map(platformPermission),
    },
  ],
  [/^FOREGROUND_SERVICE_/, call('Service.startForeground', 'activity', ACTIVITY, 'setServiceForeground')],
  [
    /^SYSTEM_ALERT_WINDOW$/,
    call('WindowManager.addView', 'window', 'android.view.IWindowSession', 'addToDisplayAsUser', 'addToDisplay'),
  ],
  [
    /^PACKAGE_USAGE_STATS$/,
    call('UsageStatsManager.queryUsageStats', 'usagestats', 'android.app.usage.IUsageStatsManager', 'queryUsageStats'),
    21,
  ],
  [
    /^CAMERA$/,
    call('CameraManager.openCamera', 'media.camera', 'android.hardware.ICameraService', 'connectDevice'),
    21,
  ],
  [/^CAMERA$/, call('Camera.open', 'media.camera', 'android.hardware.ICameraService', 'connect')],
  // The interface took a new name when it moved to AIDL.
  [/^RECORD_AUDIO$/, record('new AudioRecord', 'IAudioFlinger'), 0, 30],
  [/^RECORD_AUDIO$/, record('new AudioRecord', 'IAudioFlingerService'), 31],
  [/^RECORD_AUDIO$/, record('AudioRecord.Builder.build', 'IAudioFlinger'), 23, 30],
  [/^RECORD_AUDIO$/, record('AudioRecord.Builder.build', 'IAudioFlingerService'), 31],
  [
    /^RECORD_AUDIO$/,
    call('MediaRecorder.setAudioSource', 'media.player', 'android.media.IMediaRecorder', 'setAudioSource'),
  ],
  [
    /^(BODY_SENSORS|ACTIVITY_RECOGNITION)$/,
    call('SensorManager.registerListener', 'sensorservice', 'android.gui.SensorEventConnection', 'enableDisable'),
  ],
  [/^health\.READ_/, call('HealthConnectManager.readRecords', 'healthconnect', HEALTH, 'readRecords'), 34],
  [/^health\.WRITE_/, call('HealthConnectManager.insertRecords', 'healthconnect', HEALTH, 'insertRecords'), 34],
  [/^READ_(CONTACTS|CALL_LOG|CALENDAR|SMS|EXTERNAL_STORAGE|MEDIA_\w+)$/, resolver('query')],
  [/^WRITE_(CONTACTS|CALL_LOG|CALENDAR)$/, resolver('insert')],
  [/^WRITE_EXTERNAL_STORAGE$/, resolver('insert'), 0, 28],
  [/^WRITE_(CONTACTS|CALL_LOG|CALENDAR)$/, resolver('update')],
  [/^WRITE_(CONTACTS|CALL_LOG|CALENDAR)$/, resolver('delete')],
  [/^WRITE_SETTINGS$/, call('Settings.System.putInt', 'settings', PROVIDER, 'call')],
  [/^WRITE_SECURE_SETTINGS$/, call('Settings.Secure.putInt', 'settings', PROVIDER, 'call')],
];

/** `provider` is the one that checks the permission, if one does. */
export function usualCallsOf(shortName: string, api: number, provider: string | undefined): UsualCall[] {
  return ROWS.flatMap(([names, usual, from = 0, to = Infinity]) =>
    api >= from && api <= to && names.test(shortName) && (usual.place || provider)
      ? { ...usual, place: usual.place || (provider ?? '') }
      : [],
  );
}

/** A permission and the method that people know it by, where the tables would put another first. */
export const FAMILIAR = new RegExp(
  `^(${[
    'ACCESS_COARSE_LOCATION .*getLastKnownLocation',
    'ACCESS_NETWORK_STATE .*getActiveNetwork',
    'ACCESS_WIFI_STATE .*getWifiState',
    'BLUETOOTH_CONNECT .*getBondedDevices',
    'BLUETOOTH_(SCAN|ADMIN) .*startDiscovery',
    'CALL_PHONE .*placeCall',
    'NFC IsoDep.transceive',
    'SEND_SMS SmsManager.sendTextMessage',
    'TRANSMIT_IR .*transmit',
  ].join('|')})$`,
);

/** For a permission that an app declares, by what guards with it, and for one of which no method is known. */
export const GENERAL_CALLS = {
  service: call(
    'Context.bindService',
    'activity',
    ACTIVITY,
    'bindServiceInstance',
    'bindIsolatedService',
    'bindService',
  ),
  provider: call('ContentResolver.query', 'activity', ACTIVITY, 'getContentProvider'),
  system: call('Context.checkSelfPermission', 'activity', ACTIVITY, 'checkPermissionForDevice', 'checkPermission'),
};

const BROKERS: Record<string, Broker> = {
  [PROVIDER]: { service: 'activity', method: 'getContentProvider', publishedBy: 'publishContentProviders' },
  'android.bluetooth.IBluetooth': {
    service: 'bluetooth_manager',
    method: 'registerAdapter',
    publishedBy: 'publishService',
  },
  'android.nfc.INfcTag': { service: 'nfc', method: 'getNfcTagInterface' },
  'android.view.IWindowSession': { service: 'window', method: 'openSession' },
  'android.media.IMediaRecorder': { service: 'media.player', method: 'createMediaRecorder' },
  'android.gui.SensorEventConnection': { service: 'sensorservice', method: 'createSensorEventConnection' },
};

export const brokerOf = (descriptor: string): Broker | undefined => ownValue(BROKERS, descriptor);

const QUIET_REFUSALS: [binder: RegExp, instead: string][] = [
  [/\.enqueueNotificationWithTag$/, 'Nothing is thrown, and the notification is dropped.'],
  [/IWindowSession\./, 'It answers ADD_PERMISSION_DENIED, and addView throws BadTokenException.'],
  [/IUsageStatsManager\.query/, 'Nothing is thrown, and the answer is empty.'],
  [/ICameraService\.connectDevice$/, 'It answers ERROR_PERMISSION_DENIED, and openCamera throws SecurityException.'],
  [/ICameraService\.connect$/, 'It answers ERROR_PERMISSION_DENIED, and Camera.open throws RuntimeException.'],
  [
    /\.createRecord$/,
    'It answers with an error. The AudioRecord stays uninitialised, and its Builder throws UnsupportedOperationException.',
  ],
  [/IMediaRecorder\./, 'It answers PERMISSION_DENIED, and the method throws RuntimeException.'],
  [/\.enableDisable$/, 'It answers with an error, and registerListener returns false.'],
  [/IHealthConnectService\./, 'The callback gets a HealthConnectException.'],
  [
    /IAudioService\.(setMode|setMicrophoneMute|setSpeakerphoneOn|\w+BluetoothSco)/,
    'It logs the denial, and does nothing.',
  ],
  [/IPackageManager\.getInstalled/, 'Nothing is thrown, and the list has only the packages that the app can see.'],
  [/IAccountManager\.getAccounts/, 'Nothing is thrown, and the list has only the accounts that the app can see.'],
  [/Manager\.get(Recent)?Tasks$/, 'Nothing is thrown, and the list has only the app’s own tasks.'],
  [/\.(canScheduleExactAlarms|canUseFullScreenIntent)$/, 'The answer is false.'],
  [
    /\.canRequestPackageInstalls$/,
    'The answer is false, or a SecurityException if the manifest does not request the permission.',
  ],
  [/IActivityManager\.checkPermission/, 'The answer is PERMISSION_DENIED.'],
];

/** What happens in place of a SecurityException in the reply. */
export function quietRefusalOf(descriptor: string, method: string, place: string, api: number): string | undefined {
  if (place === 'media' && method === 'query' && api >= 29)
    return 'Nothing is thrown, and the query finds only the app’s own files.';
  return QUIET_REFUSALS.find(([binder]) => binder.test(`${descriptor}.${method}`))?.[1];
}

const HOSTS: [places: RegExp, process: string, account?: string][] = [
  [/^media\.camera$/, 'cameraserver', 'cameraserver'],
  [/^media\.audio_/, 'audioserver', 'audioserver'],
  [/^media\.player$/, 'mediaserver', 'media'],
  [
    /^(phone|isms|isub|iphonesubinfo|simphonebook|carrier_config|econtroller|telephony_ims|ircs|sms)$/,
    'com.android.phone',
    'radio',
  ],
  [/^nfc$/, 'com.android.nfc', 'nfc'],
  [/^bluetooth$/, 'com.android.bluetooth', 'bluetooth'],
  [/^(com\.android\.contacts|call_log)$/, 'android.process.acore'],
  [/^com\.android\.calendar$/, 'com.android.providers.calendar'],
  [/^media$/, 'com.android.providers.media.module'],
];

/** The process that a service or provider runs in, and its account. One with none has an app's uid. */
export function hostOf(place: string, api: number): { process: string; account?: string } {
  // The media provider became a module in Android 11.
  if (place === 'media' && api < 30) return { process: 'android.process.media' };
  const [, process, account] = HOSTS.find(([places]) => places.test(place)) ?? [null, 'system_server', 'system'];
  return { process, account };
}
