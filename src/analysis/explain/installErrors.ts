import { groupBy, ownValue, unique } from '../../base/collections';
import { listed } from '../../base/words';
import type { Facts } from '../../formats/log/wordings/wording';
import { shortPermission } from '../../platform/names';
import { attribute, isEntrance, THE_APP, type Reader } from './reading';

type Account = [cause: string, remedy: string, snippet?: string];

const OTHER_KEY =
  'Sign it with the same key, or first uninstall the app that is on the device, which deletes its data.';
const ALL_SPLITS = 'Install the base APK and its splits together, with adb install-multiple.';

/** By the end of the error's code. */
const ACCOUNTS: Record<string, (facts: Facts) => Account> = {
  UPDATE_INCOMPATIBLE: ({ package: name = 'The package' }) => [
    `${name} is already installed with a different signature. It may be installed for another user, or uninstalled with its data kept.`,
    OTHER_KEY,
  ],
  INCONSISTENT_CERTIFICATES: () => [
    'Its files or split APKs are signed with different keys, or with a different key from the installed version.',
    OTHER_KEY,
  ],
  DUPLICATE_PERMISSION: ({ permission, owner = 'another app' }) => [
    `It declares ${permission ? `${permission}, which` : 'a permission that'} ${owner} already declares, and the two apps are signed with different keys.`,
    `${OTHER_KEY} To keep both, start the permission's name with \${applicationId}.`,
  ],
  DUPLICATE_PERMISSION_GROUP: ({ permission = 'a permission group', owner = 'another app' }) => [
    `It declares ${permission}, which ${owner} already declares, and the two apps are signed with different keys.`,
    'Rename the group, or sign both with one key.',
  ],
  BAD_PERMISSION_GROUP: () => [
    'It puts a permission in a group that does not exist, or that an app with another signature owns.',
    'Declare the <permission-group> in the app, or remove android:permissionGroup.',
  ],
  CONFLICTING_PROVIDER: ({ authority, owner = 'another app' }) => [
    `${authority ? `The provider authority ${authority}` : 'The authority of one of its providers'} is already used by ${owner}.`,
    'Make every name in android:authorities unique to the app, or uninstall the other app.',
    'android:authorities="${applicationId}.provider"',
  ],
  SHARED_USER_INCOMPATIBLE: ({ sharedUser = 'its shared user' }) => [
    `Its android:sharedUserId is ${sharedUser}, and the other apps with that id are signed with a different key.`,
    `Sign it with their key${sharedUser.startsWith('android.uid') ? ", which is the device's platform key" : ''}, or remove android:sharedUserId.`,
  ],
  UID_CHANGED: () => [
    'Its sharedUserId differs from the installed version, or data of another uid is left on the device.',
    'Keep the sharedUserId as it was, or uninstall the app first.',
  ],
  BAD_SHARED_USER_ID: () => ['Its android:sharedUserId is not a valid name.', 'Use a name with at least one dot.'],
  VERSION_DOWNGRADE: () => [
    'Its versionCode is lower than the installed one.',
    'Raise the versionCode, or uninstall first. adb install -d works for a debuggable app.',
  ],
  PERMISSION_MODEL_DOWNGRADE: () => [
    'The installed version targets API 23 or later and uses run-time permissions, and this one targets API 22 or lower.',
    'Raise the targetSdkVersion, or uninstall first.',
  ],
  DEPRECATED_SDK_VERSION: () => [
    'Its targetSdkVersion is too low: Android 14 needs at least 23, and Android 15 at least 24.',
    'Raise the target. For a test, use adb install --bypass-low-target-sdk-block.',
  ],
  OLDER_SDK: () => [
    'Its minSdkVersion is newer than the device, or is the codename of a preview.',
    'Lower minSdk, or use a newer device.',
  ],
  NEWER_SDK: () => ['Its maxSdkVersion is older than the device.', 'Remove android:maxSdkVersion from <uses-sdk>.'],
  NO_CERTIFICATES: () => [
    'It has no signature that this release accepts, or was changed after signing.',
    'Run zipalign, and then sign it with apksigner. An app that targets API 30 or later needs APK Signature Scheme v2 or later.',
  ],
  RESOURCES_ARSC_COMPRESSED: () => [
    'An app that targets API 30 or later must store resources.arsc uncompressed and aligned to 4 bytes, and this APK does not.',
    'Pack it without compression, run zipalign -p 4, and then sign it with apksigner.',
  ],
  TEST_ONLY: () => [
    "It has android:testOnly, which Android Studio's Run button adds.",
    'Install it with adb install -t, or build it on the command line with gradlew assembleDebug.',
  ],
  MISSING_SPLIT: () => ['The app comes as several APKs, and a required split APK is missing.', ALL_SPLITS],
  MISSING_SHARED_LIBRARY: () => [
    'It has a <uses-library> that the device lacks.',
    'Mark the library android:required="false", or use a device that has it.',
  ],
  MISSING_FEATURE: () => [
    'It requires a feature that the device lacks.',
    'Mark the <uses-feature> android:required="false".',
  ],
  ALREADY_EXISTS: () => ['The package is already installed.', 'Use adb install -r.'],
  BAD_PACKAGE_NAME: ({ detail }) =>
    detail?.includes('found split')
      ? ['It is a split APK, which cannot be installed without the base APK.', ALL_SPLITS]
      : ['Its package name is not valid.', 'Use at least two parts, each starting with a letter.'],
};

function accountOf(facts: Facts): Account {
  const { code = '', detail = '', component } = facts;
  if (detail.includes('android:exported'))
    return [
      `In an app that targets API 31 or later, a component with an intent filter must set android:exported, and ${component ?? 'one'} does not.`,
      "Set it to true for the launcher activity and for components that other apps start, and otherwise to false. For a library's component, repeat its element in your manifest.",
      `${component ? `${attribute('android:name', component)} ` : ''}android:exported="${isEntrance(component)}"`,
    ];
  const known = ownValue(ACCOUNTS, code.replace(/^.*?FAILED_/, ''))?.(facts);
  if (known) return known;
  if (detail)
    return [
      `Android says: ${detail.replace(/[.'"]+$/, '')}.`,
      'Fix what the message names. Sandglass points at the line if you add the APK.',
    ];
  return code.endsWith('MANIFEST_MALFORMED')
    ? [
        'Its manifest is not valid. Most often a component with an intent filter has no android:exported.',
        'Add the APK here to find the line.',
      ]
    : ['The message does not say more.', 'Add the APK here, or look in logcat for the reason.'];
}

export const readInstallError: Reader = (facts) => {
  const [cause, remedy, snippet] = accountOf(facts);
  return {
    title: 'The app does not install',
    cause: `The install failed with ${facts.code}. ${cause}`,
    possibilities: [{ text: cause, remedy, snippet }],
    settledBy: THE_APP,
    permissions: facts.permission ? [facts.permission] : [],
    refusal: {
      from: facts.package ?? 'the APK',
      request: 'install',
      gate: 'Package manager',
      verdict: facts.code?.replace(/^.*?FAILED_/, '') ?? '',
      to: 'the device',
    },
  };
};

/** `entries` is "package (path): permission, …", as the exception that stops a boot has it. */
export const readAllowlistError: Reader = ({ entries = '', list, path }, form) => {
  const pairs = [...entries.matchAll(/([\w.]{1,200})(?: \([^)]{0,300}\))?: ([\w.]{1,200})/g)].map(
    ([, name = '', permission = '']) => ({ name, permission }),
  );
  const packages = [...groupBy(pairs, ({ name }) => name)];
  const permissions = unique(pairs.map(({ permission }) => permission));
  const isSignature = list === 'Signature';
  const tag = isSignature ? 'signature-permissions' : 'privapp-permissions';
  const partition = /^\/(?:system\/)?(product|system_ext|vendor|odm|system)\//.exec(
    path ?? /\((\/[^)]*)/.exec(entries)?.[1] ?? '',
  )?.[1];
  const names = listed(
    packages.map(([name]) => name),
    'and',
    12,
  );
  return {
    title: form === 'boot' ? 'The boot stops at an allowlist' : 'An allowlist entry is missing',
    cause: `No ${tag} allowlist gives ${names} ${listed(permissions.map(shortPermission), 'and', 24)}. ${form === 'boot' ? 'That stops the boot.' : isSignature ? 'On a user build, the permission is denied.' : 'Where the allowlist is enforced, the permission is denied or the boot stops.'}`,
    possibilities: [
      {
        text: isSignature
          ? 'From Android 15, a platform-signed app that is not a system app needs an entry for each signature permission of the platform.'
          : 'The entry is missing, or is not on the same partition as the app.',
        remedy: `Add this inside <permissions> in a file in ${partition ? `/${partition}/etc/permissions` : isSignature ? '/etc/permissions' : 'etc/permissions of the partition that holds the app'}.`,
        snippet: packages
          .map(([name, own]) =>
            [
              `<${tag} ${attribute('package', name)}>`,
              ...own.map(({ permission }) => `    <permission ${attribute('name', permission)} />`),
              `</${tag}>`,
            ].join('\n'),
          )
          .join('\n'),
      },
    ],
    permissions,
    refusal: {
      from: names,
      request: 'boot scan',
      gate: 'Allowlist',
      verdict: 'no entry',
      to: listed(permissions.map(shortPermission), 'and', 2),
    },
  };
};
