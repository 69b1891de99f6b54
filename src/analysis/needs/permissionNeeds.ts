// Requests that no longer work for the app's target, and what has to stand beside a request for it to work.

import { listed } from '../../base/words';
import { platformPermission, shortPermission } from '../../platform/names';
import { releaseName } from '../../platform/releases';
import { firstLevelOf, holds, type Rule } from '../../platform/rules';
import { binds, FOREGROUNDS, MEDIA, PRIVACY_ACTION, PRIVACY_CATEGORY } from '../../simulation/consent/controller';
import type { Grant } from '../../simulation/packages/grants';
import type { Refusal } from '../../simulation/packages/verdict';
import type { Breakage, Finding } from '../finding';
import { cappedLine, requestLines, type ManifestView } from './manifestView';

const OLD_BLUETOOTH = ['BLUETOOTH', 'BLUETOOTH_ADMIN'];
const NEW_BLUETOOTH = ['BLUETOOTH_CONNECT', 'BLUETOOTH_SCAN', 'BLUETOOTH_ADVERTISE'];
const PUSH_ACTIONS = ['com.google.firebase.MESSAGING_EVENT', 'com.google.android.c2dm.intent.RECEIVE'];

const PRIVACY_ACTIVITY = `<activity android:name=".HealthPrivacyActivity" android:exported="true"
    android:permission="android.permission.START_VIEW_PERMISSION_USAGE">
    <intent-filter>
        <action android:name="${PRIVACY_ACTION}" />
        <category android:name="${PRIVACY_CATEGORY}" />
    </intent-filter>
</activity>`;

const cannot = (what: string): Breakage => ({ effect: 'feature', phrase: `cannot ${what}` });

/** One finding for each request, under one cause. `says` takes what stands for the permission. */
function about(
  grant: Grant,
  code: string,
  says: (subject: string) => string,
  rest: Partial<Finding> & { plural: string },
): Finding {
  const { plural, ...more } = rest;
  const item = shortPermission(grant.name);
  return {
    code,
    severity: 'warning',
    message: says(item),
    cause: { text: says(plural), item },
    permission: grant.name,
    source: grant.why[0]?.source,
    ...more,
  };
}

function oldStorage({ api, app, asks }: ManifestView, grant: Grant): Finding {
  const isReplaced = [...MEDIA, 'MANAGE_EXTERNAL_STORAGE'].some((name) => asks(name));
  const last = firstLevelOf('mediaReplacesStorage') - 1;
  // Most apps that only write keep the request for old releases, and lose nothing on new ones.
  const onlyWrites = !app.requests.some(({ name }) => name === platformPermission('READ_EXTERNAL_STORAGE'));
  const isLoss = !isReplaced && !onlyWrites;
  const remedy = isReplaced
    ? `Cap the request at API ${last}, and do not ask above that.`
    : onlyWrites
      ? `Cap the request at API ${last}. Saving through MediaStore needs no permission, and reading other apps' media needs READ_MEDIA_IMAGES or its like.`
      : `Cap the request at API ${last}, and request the READ_MEDIA permissions that the app needs, or use the photo picker.`;
  return about(
    grant,
    'storage-permission-obsolete',
    (subject) => `With target ${app.targetSdk}, ${releaseName(api)} refuses ${subject} with no dialog. ${remedy}`,
    {
      plural: 'the old storage permissions',
      snippet: [cappedLine(shortPermission(grant.name), last), ...(isLoss ? [requestLines(MEDIA)] : [])].join('\n\n'),
      breaks: isReplaced ? undefined : cannot(isLoss ? 'get access to storage' : 'ask for WRITE_EXTERNAL_STORAGE'),
    },
  );
}

const REFUSALS: Record<Refusal, (view: ManifestView, grant: Grant) => Finding> = {
  'old-storage': oldStorage,
  'selection-alone': (_, grant) =>
    about(
      grant,
      'media-selection-alone',
      (subject) =>
        `Android refuses ${subject} with no dialog, unless the app asks for images or video too. Request one, or use the photo picker.`,
      {
        plural: 'access to selected media',
        snippet: requestLines(['READ_MEDIA_IMAGES']),
        breaks: cannot('ask for photos'),
      },
    ),
  'no-foreground': (_, grant) => {
    const needed = FOREGROUNDS.get(shortPermission(grant.name));
    return about(
      grant,
      'background-without-foreground',
      (subject) =>
        `Android refuses ${subject} with no dialog, because the app lacks the foreground permission. Request ${needed ? listed(needed, 'or') : 'the health data that it reads'}, and ask for that first.`,
      {
        plural: 'background access',
        snippet: needed && requestLines(needed.slice(0, 1)),
        breaks: cannot(`get ${grant.name.endsWith('LOCATION') ? 'location' : 'health data'} in the background`),
      },
    );
  },
  'no-privacy-activity': (_, grant) =>
    about(
      grant,
      'health-privacy-activity',
      (subject) =>
        `Health Connect closes without asking for ${subject}, because no activity handles VIEW_PERMISSION_USAGE with the category HEALTH_PERMISSIONS. Add one that shows the privacy policy.`,
      { plural: 'health permissions', snippet: PRIVACY_ACTIVITY, breaks: cannot('ask for health data') },
    ),
};

function refusedRequests(view: ManifestView): Finding[] {
  return view.grants.flatMap((grant) =>
    grant.refusal && grant.outcome === 'no-dialog' && !grant.implicit ? REFUSALS[grant.refusal](view, grant) : [],
  );
}

/** The user can allow them, but MediaProvider goes by the old permission for an old target. */
function earlyMedia({ api, app, asks }: ManifestView): Finding[] {
  const isEarly = holds('mediaReplacesStorage', api) && !binds('mediaReplacesStorage', api, app);
  if (!isEarly || asks('READ_EXTERNAL_STORAGE') || asks('MANAGE_EXTERNAL_STORAGE')) return [];
  return MEDIA.flatMap((name) => asks(name) ?? []).map((grant) =>
    about(
      grant,
      'media-permission-early',
      (subject) =>
        `With target ${app.targetSdk}, Android opens no media for ${subject}, even once it is allowed. Request READ_EXTERNAL_STORAGE, or target API 33.`,
      {
        plural: 'the media permissions',
        snippet: requestLines(['READ_EXTERNAL_STORAGE']),
        breaks: cannot("read other apps' media"),
      },
    ),
  );
}

function oldBluetooth({ api, app, asks }: ManifestView): Finding[] {
  if (!binds('bluetoothIsSplit', api, app)) return [];
  const isReplaced = NEW_BLUETOOTH.some((name) => asks(name));
  const last = firstLevelOf('bluetoothIsSplit') - 1;
  const remedy = isReplaced
    ? `Cap the request at API ${last}.`
    : 'Calls throw SecurityException without BLUETOOTH_CONNECT or BLUETOOTH_SCAN. Request those, and ask at run time.';
  return OLD_BLUETOOTH.flatMap((name) => asks(name) ?? [])
    .filter(({ implicit }) => !implicit)
    .map((grant) =>
      about(
        grant,
        'bluetooth-permission-obsolete',
        (subject) => `With target ${app.targetSdk}, ${releaseName(api)} allows nothing for ${subject}. ${remedy}`,
        {
          plural: 'the old Bluetooth permissions',
          severity: isReplaced ? 'note' : 'warning',
          snippet: isReplaced ? cappedLine(shortPermission(grant.name), last) : requestLines(NEW_BLUETOOTH.slice(0, 2)),
          breaks: isReplaced ? undefined : cannot('use Bluetooth'),
        },
      ),
    );
}

/** The old permissions were capped, or never there, so a release on one side of the change is left with nothing. */
function uncoveredReleases({ api, app, asks, grants }: ManifestView): Finding[] {
  const named = (names: string[]): Grant | undefined =>
    grants.find(({ name, implicit }) => !implicit && names.includes(shortPermission(name)));
  const lacks = (names: string[]): boolean => !names.some((name) => asks(name));
  const gap = (grant: Grant | undefined, add: string, snippet: string, rest: Partial<Finding>): Finding[] =>
    grant
      ? [
          {
            code: 'release-not-covered',
            severity: 'warning',
            message: `${shortPermission(grant.name)} does nothing on ${releaseName(api)}, which goes by ${add}. Request that too.`,
            permission: platformPermission(add),
            source: grant.why[0]?.source,
            snippet,
            ...rest,
          },
        ]
      : [];
  const olderGap = (rule: Rule, newer: string[], [older, ...others]: [string, ...string[]], what: string): Finding[] =>
    !holds(rule, api) && lacks([older, ...others])
      ? gap(named(newer), older, cappedLine(older, firstLevelOf(rule) - 1), { breaks: cannot(what) })
      : [];
  const isLeftWithout = binds('bluetoothIsSplit', api, app) && lacks([...OLD_BLUETOOTH, ...NEW_BLUETOOTH]);
  return [
    ...olderGap('bluetoothIsSplit', NEW_BLUETOOTH, ['BLUETOOTH'], 'use Bluetooth'),
    ...olderGap(
      'mediaReplacesStorage',
      MEDIA,
      ['READ_EXTERNAL_STORAGE', 'MANAGE_EXTERNAL_STORAGE'],
      "read other apps' media",
    ),
    // Routing audio to a headset needs only the old one, so this may be meant.
    ...gap(isLeftWithout ? named(OLD_BLUETOOTH) : undefined, 'BLUETOOTH_CONNECT', requestLines(['BLUETOOTH_CONNECT']), {
      severity: 'note',
      permission: undefined,
    }),
  ];
}

function scansWithoutLocation({ api, app, asks }: ManifestView): Finding[] {
  if (asks('ACCESS_FINE_LOCATION') || !binds('bluetoothIsSplit', api, app)) return [];
  return app.requests.flatMap(({ name, usesPermissionFlags, source }): Finding[] => {
    const short = shortPermission(name);
    if (!['BLUETOOTH_SCAN', 'NEARBY_WIFI_DEVICES'].includes(short) || usesPermissionFlags || !asks(short)?.prompt)
      return [];
    const message = `A scan under ${short} finds nothing unless the app holds ACCESS_FINE_LOCATION or disclaims location. If it derives none, say neverForLocation.`;
    const snippet = requestLines([short]).replace(' />', ' android:usesPermissionFlags="neverForLocation" />');
    return [{ code: 'scan-needs-location', severity: 'note', message, permission: name, source, snippet }];
  });
}

function oldSensors({ api, app, asks, grants }: ManifestView): Finding[] {
  const grant = asks('BODY_SENSORS');
  const isReplaced = grants.some(({ name }) => name.startsWith(platformPermission('health.')));
  if (!grant || isReplaced || !binds('healthReplacesSensors', api, app) || grant.prompt) return [];
  return [
    about(
      grant,
      'sensor-permission-obsolete',
      (subject) =>
        `With target ${app.targetSdk}, ${releaseName(api)} replaces ${subject} with health permissions. Request the one for each sensor.`,
      { plural: 'BODY_SENSORS', snippet: requestLines(['health.READ_HEART_RATE']) },
    ),
  ];
}

/** No manifest says that an app notifies, so this goes by the parts that exist to do so. */
function missingNotifications({ api, app, asks }: ManifestView): Finding[] {
  const name = 'POST_NOTIFICATIONS';
  if (!binds('notificationsNeedPermission', api, app) || asks(name)) return [];
  const receiver = app.components.find(({ actions }) => actions?.some((action) => PUSH_ACTIONS.includes(action)));
  if (!receiver) return [];
  return [
    {
      code: 'notifications-not-requested',
      severity: 'warning',
      message: `${receiver.name} receives push messages, but with target ${app.targetSdk} no notification shows without ${name}. Request it, and ask at run time.`,
      permission: platformPermission(name),
      source: receiver.source,
      snippet: requestLines([name]),
      breaks: cannot('show notifications'),
    },
  ];
}

export function permissionNeeds(view: ManifestView): Finding[] {
  return [
    refusedRequests,
    earlyMedia,
    oldBluetooth,
    uncoveredReleases,
    scansWithoutLocation,
    oldSensors,
    missingNotifications,
  ].flatMap((find) => find(view));
}
