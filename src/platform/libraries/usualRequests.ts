import { ownValue } from '../../base/collections';
import { platformPermission } from '../names';
import table from './requests.json';

const NETWORK = 'INTERNET ACCESS_NETWORK_STATE';
const STORAGE = 'READ_EXTERNAL_STORAGE WRITE_EXTERNAL_STORAGE';

/** What Flutter's and npm's packages request in their own manifests. */
const OF_PACKAGES = {
  // The manifest that Expo starts each app's from.
  'npm:expo-template': `INTERNET SYSTEM_ALERT_WINDOW VIBRATE ${STORAGE}`,
  'npm:@react-native-community/netinfo': 'ACCESS_NETWORK_STATE ACCESS_WIFI_STATE',
  'npm:@react-native-firebase/app': `${NETWORK} WAKE_LOCK`,
  'npm:react-native-blob-util': `${NETWORK} ACCESS_WIFI_STATE WAKE_LOCK ${STORAGE}`,
  'npm:react-native-fs': 'WRITE_EXTERNAL_STORAGE',
  'pub:camera': 'CAMERA RECORD_AUDIO',
  'pub:connectivity_plus': 'ACCESS_NETWORK_STATE',
  'pub:flutter_downloader': 'POST_NOTIFICATIONS',
  'pub:flutter_foreground_task': 'FOREGROUND_SERVICE POST_NOTIFICATIONS RECEIVE_BOOT_COMPLETED WAKE_LOCK',
  'pub:flutter_local_notifications': 'POST_NOTIFICATIONS VIBRATE',
  'pub:google_sign_in': 'INTERNET',
};

const REQUESTS: Record<string, { name: string; after?: string }[]> = {
  ...table,
  ...Object.fromEntries(
    Object.entries(OF_PACKAGES).map(([library, names]) => [
      library,
      names.split(' ').map((name) => ({ name: platformPermission(name) })),
    ]),
  ),
};
const GMS = 'com.google.android.gms:play-services-';
const FIREBASE = 'com.google.firebase:firebase-';

/** A permission is mostly requested by a library that the named one brings along. Flutter's and npm's packages are here too. */
const BRINGS: [RegExp, string[]][] = [
  [/^androidx\.work:work-|^(pub:workmanager|npm:@notifee\/react-native)$/, ['androidx.work:work-runtime']],
  [
    /^androidx\.biometric:|^(pub:local_auth|npm:(expo-local-authentication|expo-secure-store|react-native-(biometrics|keychain)))$/,
    ['androidx.biometric:biometric'],
  ],
  [
    /^androidx\.media3:|^(pub:(video_player|just_audio)|npm:(expo-video|react-native-video))$/,
    ['androidx.media3:media3-common'],
  ],
  [/^com\.google\.android\.exoplayer:/, ['com.google.android.exoplayer:exoplayer-core']],
  [
    /^com\.android\.billingclient:|^(pub:(in_app_purchase|purchases_flutter)|npm:react-native-(iap|purchases))$/,
    ['com.android.billingclient:billing'],
  ],
  [/firebase[-_/]analytics/, [`${GMS}measurement-api`, `${GMS}measurement-impl`, `${FIREBASE}installations`]],
  [/firebase[-_/]messaging|^npm:expo-notifications$/, [`${FIREBASE}messaging`, `${GMS}cloud-messaging`]],
  [/firebase[-_/]auth$|firebase-ui-auth/, [`${FIREBASE}auth`, 'com.google.android.recaptcha:recaptcha']],
  [/firebase[-_/]crashlytics/, [`${FIREBASE}crashlytics`, `${FIREBASE}installations`]],
  [/firebase[-_/](config|remote.config|perf)/, [`${FIREBASE}installations`]],
  [/firebase[-/]firestore|^pub:cloud_firestore$/, [`${FIREBASE}firestore`]],
  [/firebase[_/]database/, [`${FIREBASE}database`]],
  [/firebase[_/]storage/, [`${FIREBASE}storage`]],
  [/play-services-ads(-lite)?$|google.mobile.ads/, [`${GMS}ads-identifier`, `${GMS}measurement-sdk-api`]],
  [/^com\.google\.maps\.android:|^(pub:google_maps_flutter|npm:react-native-maps)$/, [`${GMS}maps`]],
  [/^com\.google\.mlkit:|play-services-mlkit/, ['com.google.android.datatransport:transport-backend-cct']],
  [/^com\.razorpay:|razorpay(_flutter)?$/, ['com.razorpay:standard-core']],
  [/^(pub:background_fetch|npm:react-native-background-fetch)$/, ['com.transistorsoft:tsbackgroundfetch']],
  [/^npm:(expo-notifications|react-native-push-notification)$/, ['me.leolin:ShortcutBadger']],
  [
    /^androidx\.(core|appcompat|activity|fragment|compose\.\w+):|^com\.google\.android\.material:|^npm:(react-native|expo)$/,
    ['androidx.core:core'],
  ],
];

const isUpTo = (version: string, last: string): boolean => version.localeCompare(last, 'en', { numeric: true }) <= 0;

/** The refreshVersions plug-in writes `AndroidX.work.runtimeKtx`. */
const coordinatesOf = (library: string): string =>
  library.replace(/^AndroidX\.(\w+).*/, (_, group: string) => `androidx.${group}:${group}-`.toLowerCase());

/** What a library has been seen to add to other apps. It is named `group:name:version`, `npm:name` or `pub:name`. */
export function usualRequests(library: string): string[] {
  const [group, artifact = '', version] = coordinatesOf(library).split(':');
  const own = `${group}:${artifact.replace(/-ktx$/, '')}`;
  const brought = BRINGS.flatMap(([pattern, others]) => (pattern.test(own) ? others : []));
  return [own, ...brought].flatMap((each) =>
    (ownValue(REQUESTS, each) ?? [])
      .filter(({ after }) => !(each === own && after && version && /^\d/.test(version) && isUpTo(version, after)))
      .map(({ name }) => name),
  );
}
