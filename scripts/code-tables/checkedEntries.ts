// Entries of the input that are marked `curated` were written from memory. One is bundled as a rule only if it is listed
// here, beside the place in Android's source that makes the check. The release that was read is 16, unless one is named.
//
// Android makes no check for these, so they stay hints: a notification's vibration, which the system plays as itself;
// newWakeLock; getNotificationPolicy; NFC's reader mode and tag intents; SHOW_ALARMS; INSTALL_SHORTCUT, dead since Android 8.
// Nor is one listed whose check is in Chromium or Settings, or was not found.

/** Classes or the start of an action, and their members, each with `|` between alternatives. */
const CHECKED: [owners: string, members: string, checkedIn: string][] = [
  ['AccountManager', 'getAccounts.*', 'AccountManagerService.resolveAccountVisibility'],
  ['ActivityManager', 'getRecentTasks|getRunningTasks', 'ActivityTaskManagerService.isGetTasksAllowed'],
  ['ActivityManager', 'restartPackage', 'ActivityManagerService.killBackgroundProcesses'],
  ['AlarmManager', 'setExact.*|setAlarmClock|canScheduleExactAlarms', 'AlarmManagerService, from a decompiled build'],
  ['JobInfo$Builder', 'setRequiredNetwork.*', 'JobSchedulerService, from a decompiled build'],
  ['DownloadManager', 'enqueue', 'DownloadProvider.checkInsertPermissions (10)'],
  ['NotificationManager', 'notify.*', 'NotificationManagerService.areNotificationsEnabledForPackageInt'],
  ['Notification$Builder', 'setFullScreenIntent', 'NotificationManagerService.fixNotification'],
  ['Service', 'startForeground', 'ActiveServices.setServiceForegroundInnerLocked'],
  ['ContentResolver', '.*Sync.*', 'ContentService, in each method'],
  ['Context', 'setWallpaper|clearWallpaper', 'WallpaperManagerService, in each method'],
  ['PackageInstaller$Session', 'commit', 'PackageInstallerSession.computeUserActionRequirement'],
  ['PackageManager', 'canRequestPackageInstalls', 'ComputerEngine.canRequestPackageInstalls'],
  ['PackageManager', 'getInstalled.*', 'AppsFilterUtils.requestsQueryAllPackages'],
  ['ConsumerIrManager', '.*', 'IConsumerIrService.aidl'],
  ['PowerManager$WakeLock', 'acquire', 'PowerManagerService.acquireWakeLock'],
  ['MediaPlayer', 'setWakeMode', 'MediaPlayer.stayAwake, which acquires a wake lock (15)'],
  ['Camera', 'open', 'CameraService::validateClientPermissionsLocked (10)'],
  ['AudioManager', 'setMode|setMicrophoneMute|setSpeakerphoneOn|.*BluetoothSco.*', 'AudioService, in each method'],
  ['AudioManager', 'setParameters', 'AudioFlinger::setParameters (10)'],
  ['AudioRecord|AudioRecord$Builder', '.*', 'AudioPolicyService::getInputForAttr and startInput (10)'],
  ['MediaRecorder', 'setAudioSource|setVideoSource', 'MediaRecorderClient, in each method (10)'],
  ['MediaPlayer', 'setDataSource', 'MediaPlayerService::Client::setDataSource (10)'],
  [
    'BassBoost|EnvironmentalReverb|Equalizer|LoudnessEnhancer|PresetReverb|Virtualizer|Visualizer',
    '<init>',
    'AudioFlinger::createEffect (10)',
  ],
  ['SpeechRecognizer', 'startListening', 'RecognitionService.dispatchStartListening'],
  ['ConnectivityManager', 'requestNetwork', 'ConnectivityService.enforceNetworkRequestPermissions (11)'],
  ['WifiManager|WifiManager$WifiLock|WifiManager$MulticastLock', '.*', 'WifiServiceImpl, in each method (12)'],
  ['WifiP2pManager', 'initialize', 'WifiP2pServiceImpl.getMessenger (12)'],
  ['SipManager', '.*', 'SipService.canUseSip (10)'],
  ['NfcAdapter', 'enableForegroundDispatch|setNdefPush.*', 'NfcService.NfcAdapterService (10)'],
  ['IsoDep|Mifare.*|Ndef.*|Nfc[ABFV]|TagTechnology', '.*', 'NfcService.TagService (10)'],
  ['Environment', 'isExternalStorageManager', 'Environment.isExternalStorageManager'],
  ['Environment', 'getExternalStorage.*', 'StorageManager.checkPermissionReadImages and its kin, for the files there'],
  ['MediaStore', 'setRequireOriginal', 'MediaProvider.openFileAndEnforcePathPermissionsHelper (10)'],
  ['Settings$Global|Settings$Secure|Settings$System', 'put.*', 'SettingsProvider.mutateGlobalSetting and its kin'],
  ['RingtoneManager', 'setActualDefaultRingtoneUri', 'SettingsProvider.mutateSystemSetting'],
  ['Settings|Settings$System', 'canDrawOverlays|canWrite', 'Settings, in each method'],
  ['TelecomManager', 'addNewIncomingCall|registerPhoneAccount', 'TelecomServiceImpl, in each method (10)'],
  ['SmsManager', 'send.*', 'SmsPermissions.checkCallingCanSendSms (10), MmsServiceBroker.sendMessage'],
  ['TelephonyManager', 'listen|registerTelephonyCallback', 'TelephonyRegistry.checkListenerPermission'],
  [
    '(Datagram|Multicast|Server)?Socket|(Datagram|ServerSocket|Socket)Channel|Https?URLConnection|URL',
    '.*',
    'IoBridge.socket and Net.socket (15), under the filter that PermissionMonitor fills (11)',
  ],
  ['InetAddress', '.*', 'Inet6AddressImpl.lookupHostByName (15)'],
  ['WebView', 'loadUrl|postUrl', 'the contract of WebSettings.setBlockNetworkLoads (15)'],

  ['android.intent.action', '(LOCKED_)?BOOT_COMPLETED', 'UserController, where it sends each'],
  ['android.intent.action', 'CALL', 'ActivityTaskSupervisor.ACTION_TO_RUNTIME_PERMISSION'],
  ['android.intent.action', 'DELETE|UNINSTALL_PACKAGE', 'UninstallerActivity.onCreate'],
  ['android.intent.action', 'INSTALL_PACKAGE', 'InstallStart.onCreate'],
  ['android.intent.action', 'NEW_OUTGOING_CALL', 'NewOutgoingCallIntentBroadcaster.broadcastIntent (10)'],
  ['android.intent.action', 'SET_ALARM|SET_TIMER', "DeskClock's manifest (10)"],
  ['android.intent.action|android.provider.Telephony', '(DATA_)?SMS_.*', 'InboundSmsHandler.dispatchIntent (10)'],
  ['android.provider.Telephony', 'WAP_PUSH_.*', 'WapPushOverSms.getPermissionForType (10)'],
  ['android.nfc.cardemulation.action', 'HOST_APDU_SERVICE', 'RegisteredServicesCache.getInstalledServices (10)'],

  ['content:', 'icc', "TeleService's manifest (10)"],
  ['content:', 'com.android.voicemail', 'VoicemailPermissions'],
  ['content:', 'media', 'LocalCallingIdentity.hasPermissionInternal'],
];

const matches = (pattern: string, text: string): boolean =>
  new RegExp(`^(${pattern.replaceAll('$', '\\$')})$`).test(text);

/** `key` is a method's descriptor, an action, or `content://` and an authority. */
export function isChecked(key: string): boolean {
  const [, owner = '', member = ''] =
    /([^/]+);->([^(]+)/.exec(key) ?? /^(content:)\/\/(.*)/.exec(key) ?? /(.*)\.(.*)/.exec(key) ?? [];
  return CHECKED.some(([owners, members]) => matches(owners, owner) && matches(members, member));
}
