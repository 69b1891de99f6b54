import { ofKind, type Wording } from './wording';

const LOCATION = 'ACCESS_FINE_LOCATION ACCESS_COARSE_LOCATION';
const needs = (permission: string, ...cues: string[]): Omit<Wording, 'kind'> => ({ cues, implies: { permission } });

const TIMED_OUT = /timeout: ComponentInfo\{[\w.]{1,200}\/(?<service>[\w.$]{1,300})/;
/** With a code, it is a warning, and the service has started. */
const ONLY_WARNED = / code=\d/;

export const SERVICE_TYPE_WORDINGS = ofKind('foreground-service-type', [
  {
    form: 'none',
    cues: ['Starting FGS without a type', 'MissingForegroundServiceTypeException', 'Starting FGS with type none'],
    unless: ONLY_WARNED,
  },
  {
    form: 'permission',
    cues: ['Starting FGS with type'],
    pattern: /with type (?<type>\w{1,40})/,
    unless: ONLY_WARNED,
    details: [
      /allOf=true \[(?<allOf>[^\]]{1,400})\]/,
      /allOf=false \[(?<anyOf>[^\]]{1,900})/,
      /(?<whileInUse>eligible state)/,
    ],
    lines: 4,
  },
  {
    form: 'undeclared',
    cues: ['is not a subset of foregroundServiceType'],
    details: [/Type (?<asked>0x[\da-f]{1,8}) is not a subset of \w{1,30} attribute (?<declared>0x[\da-f]{1,8})/i],
  },
  {
    form: 'projection',
    cues: ['Media projections require a foreground service'],
    implies: { type: 'mediaProjection' },
  },
  { form: 'boot', cues: ['not allowed to start from BOOT_COMPLETED'], details: [/FGS type (?<type>\w{1,40})/] },
  {
    form: 'background',
    cues: ['Foreground service started from background can not have'],
    details: [/access: service \S{1,200}\/(?<service>[\w.$]{1,300})/],
  },
  {
    form: 'time',
    cues: ['SHORT_SERVICE did not stop within'],
    details: [TIMED_OUT],
    implies: { type: 'shortService' },
  },
  {
    form: 'time',
    cues: ['Time limit already exhausted for foreground service', 'did not stop within its timeout'],
    pattern: /foreground service/i,
    details: [/service (?:of )?type:? (?<type>\w{1,40})/, TIMED_OUT],
  },
  { form: 'none', cues: ['InvalidForegroundServiceTypeException'] },
]);

export const SWITCH_WORDINGS = ofKind('special-access-off', [
  {
    form: 'window',
    ...needs('SYSTEM_ALERT_WINDOW', 'permission denied for window type', 'permission denied for this window type'),
    details: [/window type (?<windowType>\d{4})/],
  },
  needs(
    'SCHEDULE_EXACT_ALARM',
    'exact_alarms_not_permitted',
    'Exact alarms are not permitted',
    'to set exact alarms',
    'lost permission to set exact alarms',
    'schedule_exact_alarm revoked',
  ),
  needs(
    'ACCESS_NOTIFICATION_POLICY',
    'Not allowed to change Do Not Disturb state',
    'Notification policy access denied',
  ),
  {
    ...needs('ACCESS_MOCK_LOCATION', 'not allowed to perform'),
    pattern: /not allowed to perform (?:android:)?mock_location/i,
  },
  {
    form: 'listener',
    ...needs(
      'BIND_NOTIFICATION_LISTENER_SERVICE',
      'Missing permission to control media',
      'Disallowed call from unknown notification listener',
    ),
  },
  needs('ACCESS_MOCK_LOCATION', 'Requires ACCESS_MOCK_LOCATION'),
]);

const REFUSAL =
  /\b(?:requires?|required|needs?|missing|lacks?|without|denied|denial|must (?:have|hold|declare)|(?:not|n't) (?:been )?(?:have|hold|granted|declared?|allowed))\b/i;

export const PERMISSION_WORDINGS = ofKind('permission-missing', [
  {
    form: 'identifiers',
    ...needs('READ_PRIVILEGED_PHONE_STATE', 'does not meet the requirements to access device identifiers'),
  },
  {
    form: 'shell-unrequested',
    cues: ['has not requested permission'],
    pattern: /Package (?<package>[\w.]{1,200}) has/,
  },
  { form: 'undeclared', cues: ['Need to declare android.permission.'] },
  { form: 'shell-fixed', cues: ['is not a changeable permission type'] },
  {
    form: 'health',
    cues: ['Incorrect health permission state', 'App should support rationale intent'],
    implies: { permission: 'START_VIEW_PERMISSION_USAGE' },
  },
  needs(
    'READ_PHONE_STATE',
    'Exception: getDataNetworkTypeForSubscriber',
    'Exception: getVoiceNetworkTypeForSubscriber',
    'Exception: getCallState',
  ),
  needs('CAMERA', 'without camera permission', "can't use the camera", 'Lacking privileges to access camera service'),
  needs('RECORD_AUDIO', 'permission denied: recording not allowed', 'permission denied: capture not allowed'),
  needs(
    LOCATION,
    'has no location permission',
    'Insufficient permission for "gps"',
    'Insufficient permission for "network"',
    'have the permission to access location',
    'Coarse/Fine Location permission',
    'No location permissions are defined in the manifest',
    'Location permission missing in manifest',
  ),
  { form: 'suppressed', ...needs('POST_NOTIFICATIONS', 'Suppressing notification from package'), isRoutine: true },
  {
    form: 'not-granted',
    cues: ['Not granting permission'],
    pattern: /Not granting permission (?<permission>[\w.]{1,200}) to package (?<package>[\w.]{1,200})/,
    isRoutine: true,
  },
  {
    form: 'app-op',
    cues: ['not allowed to perform'],
    pattern: /not allowed to perform (?:android:|OP_)?(?<op>[A-Za-z]{2,20}(?:_[A-Za-z]{2,20}){0,5})/,
    unless: /^(?!.*(?:SecurityException|\buid\b))/,
  },
  // From here on the message must name the permission: `permission: ''` is filled in from it, or the wording fails.
  {
    cues: ['nor current process has', 'Permission Denial', 'Appop Denial', 'Permission failure', 'SecurityException'],
    implies: { permission: '' },
  },
  {
    cues: ['.permission.', ' permission'],
    pattern: REFUSAL,
    // Source code, manifests, dumps and lint's advice speak of permissions too.
    unless:
      /<uses-permission|<permission|android:(?:name|permission)=|granted=|Manifest\.permission|@Requires|\[MissingPermission\]|^\s*(?:\/\/|\*|#)|^(?!.*(?:Exception|Error|\b[EWF][/ ]|\b[up]id\b))/,
    implies: { permission: '' },
  },
]);
