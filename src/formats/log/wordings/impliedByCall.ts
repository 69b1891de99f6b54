import type { Wording } from './wording';

/**
 * Play Console strips an exception's message, and telephony gives only its method's name.
 * What was called then says what was wanted.
 */
const WORDLESS = {
  cues: ['SecurityException'],
  pattern: /SecurityException(?::? {0,4}(?:[a-z]\w{1,80}(?:\(\))?)?) {0,4}(?:$|at )/,
};

const PERMISSIONS: [calls: RegExp, permission: string][] = [
  [
    /LocationManager.*\.(?:getLast|request(?:Location|Single)|register(?:Location|Gnss)|getCurrent|addGps)/,
    'ACCESS_FINE_LOCATION ACCESS_COARSE_LOCATION',
  ],
  [/Telephony.*\.(?:getAllCellInfo|getCellLocation|requestCellInfo)/, 'ACCESS_FINE_LOCATION'],
  [
    /(?:Telephony|IPhoneSubInfo).*\.get(?:Imei|Meid|DeviceId|SubscriberId|SimSerial|IccSerial)|\.Build\.getSerial/,
    'READ_PRIVILEGED_PHONE_STATE',
  ],
  [/(?:Telephony|IPhoneSubInfo).*\.getLine1Number/, 'READ_PHONE_NUMBERS'],
  [
    /(?:Telephony|Telecom|Subscription).*\.(?:get(?:Data|Voice)?NetworkType|listen|getCallState|isInCall|getActiveSub)/,
    'READ_PHONE_STATE',
  ],
  [/ConnectivityManager.*\.(?:get(?:Active|All)?Network|register\w{0,20}Callback)/, 'ACCESS_NETWORK_STATE'],
  [/WifiManager.*\.get(?:ConnectionInfo|WifiState|DhcpInfo)/, 'ACCESS_WIFI_STATE'],
  [/Bluetooth.*\.(?:start(?:Le)?Scan|(?:start|cancel)Discovery|registerScanner)/, 'BLUETOOTH_SCAN'],
  [
    /Bluetooth.*\.(?:getBondedDevices|get(?:Remote)?Name|connect|createBond|getProfileConnectionState|getConnectedDevices)/,
    'BLUETOOTH_CONNECT',
  ],
  [/AlarmManager\.set(?:Exact|AlarmClock)/, 'SCHEDULE_EXACT_ALARM'],
  [/PackageManager.*\.canRequestPackageInstalls/, 'REQUEST_INSTALL_PACKAGES'],
  [/LocationManager.*\.(?:add|set|remove)TestProvider/, 'ACCESS_MOCK_LOCATION'],
  [/WifiManager.*\.(?:startScan|setWifiEnabled)/, 'CHANGE_WIFI_STATE'],
  [/ConnectivityManager.*\.requestNetwork/, 'CHANGE_NETWORK_STATE'],
  [/Bluetooth.*\.startAdvertising/, 'BLUETOOTH_ADVERTISE'],
  [/TelecomManager\.placeCall/, 'CALL_PHONE'],
  [/Settings\$System\.put/, 'WRITE_SETTINGS'],
  [/Settings\$(?:Secure|Global)\.put/, 'WRITE_SECURE_SETTINGS'],
  [/AudioManager\.setRingerMode|NotificationManager\.setInterruptionFilter/, 'ACCESS_NOTIFICATION_POLICY'],
  [/Vibrator.*\.vibrate/, 'VIBRATE'],
  [/\.acquireWakeLock|WakeLock\.acquire/, 'WAKE_LOCK'],
  [/SmsManager\.send/, 'SEND_SMS'],
  [/CameraManager\.openCamera/, 'CAMERA'],
];

export const IMPLIED_WORDINGS: Wording[] = [
  ...PERMISSIONS.map(([inStack, permission]): Wording => ({
    kind: 'permission-missing',
    form: 'implied',
    ...WORDLESS,
    inStack,
    implies: { permission },
  })),
  { kind: 'uri-not-granted', form: 'persist', ...WORDLESS, inStack: /\.takePersistableUriPermission/ },
  { kind: 'uri-not-granted', form: 'implied', ...WORDLESS, inStack: /ContentResolver\.open|\.grantUriPermission/ },
  {
    kind: 'foreground-service-type',
    form: 'implied',
    ...WORDLESS,
    inStack: /\.setServiceForeground|Service\.startForeground$/,
  },
];
