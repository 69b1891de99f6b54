import { ofKind } from './wording';

export const URI_WORDINGS = ofKind('uri-not-granted', [
  { cues: ['requires the provider be exported, or grantUriPermission'] },
  {
    form: 'document',
    cues: ['obtain access using ACTION_OPEN_DOCUMENT', 'requires android.permission.MANAGE_DOCUMENTS'],
  },
  {
    form: 'persist',
    cues: [
      'No persistable permission grants found',
      'No permission grant found for UID',
      'No permission grants found for UID',
    ],
  },
  { form: 'picker', cues: ['does not have permission to access picker uri'] },
  { form: 'pass-on', cues: ['does not have permission to'], pattern: /permission to (?:uri )?(?:\d{1,3} @ )?content:/ },
  { form: 'pass-on', cues: ["don't have the required", "don't have access to the content URI"], pattern: /content:/ },
  { form: 'ungrantable', cues: ['does not allow granting of', 'Provider must grantUriPermissions'] },
  {
    form: 'media',
    cues: ['has no access to content://'],
    details: [/(?<![\w.])(?<package>[\w.]{1,200}) has no access/],
  },
  { form: 'no-flags', cues: ['without permission grant flags'], pattern: /exposed beyond app/ },
  { form: 'file', cues: ['exposed beyond app through'], details: [/(?<uri>file:\/\/\S{1,400})/] },
  // Such a provider is meant to stay unexported, and to be reached by a grant.
  {
    cues: ['that is not exported from'],
    pattern: /opening provider \S{0,200}(?:File|Attachment|Shar|Photo|Media|Image|Download|Blob|Sapi)\w{0,20}Provider/i,
  },
  { cues: ['that is not exported from'], inStack: /ContentResolver\.open/ },
]);

export const EXPORT_WORDINGS = ofKind('not-exported', [
  {
    form: 'registered',
    cues: ['not specifying RECEIVER_EXPORTED'],
    pattern: / from (?<package>[\w.]{1,200}) \(uid=/,
    details: [/due to receiver ProcessRecord\{\w{1,12} \d{1,8}:(?<owner>[\w.]{1,200})/],
  },
  {
    cues: ['not exported from uid', 'Exported Denial: ', ') requires null'],
    details: [/not exported from uid (?<ownerUid>\d{1,9})/i, /due to receiver (?<component>[\w.$/]{1,300})/],
  },
  {
    form: 'receiver-flag',
    cues: ['One of RECEIVER_EXPORTED or RECEIVER_NOT_EXPORTED'],
    details: [/(?<![\w.])(?<package>[\w.]{1,200}): One of/],
  },
  { form: 'bind', cues: ['Not allowed to bind to service Intent'], echoes: ['not-exported', 'permission-missing'] },
]);

/** Frames that Android 8 and later no longer have. Nothing was hidden before 11. */
const OLD_RELEASE = /ZygoteInit\$MethodAndArgsCaller|dalvik\.system\.NativeStart/;

export const VISIBILITY_WORDINGS = ofKind('not-visible', [
  {
    form: 'filtered',
    cues: ['BLOCKED'],
    pattern:
      /interaction: \w{1,30}\{\w{1,12} (?<package>[\w.]{1,200})\/\d{1,9}\} -> \w{1,30}\{\w{1,12} (?<target>[\w.]{1,200})\/\d{1,9}\} {1,4}BLOCKED/,
    isRoutine: true,
  },
  {
    form: 'package',
    cues: ['NameNotFoundException', 'IllegalArgumentException: Unknown package'],
    pattern:
      /(?:NameNotFoundException|Unknown package):? '?(?:Application package |Package )?(?<target>[a-z]\w{0,60}(?:\.\w{1,60}){1,12})(?![\w.{])/,
    notInStack: OLD_RELEASE,
    isRoutine: true,
  },
  // Play Console strips the name.
  {
    form: 'package',
    cues: ['NameNotFoundException'],
    pattern: /NameNotFoundException:? {0,4}(?:$|at )/,
    inStack: /PackageManager\.get(?:Package|Application)Info/,
    notInStack: OLD_RELEASE,
    isRoutine: true,
  },
  {
    form: 'provider',
    cues: ['Failed to find provider', 'Exception: Unknown authority'],
    pattern: /(?:Failed to find provider|Unknown authority:?) (?:info for )?(?!null|info\b)(?<authority>[\w.-]{1,200})/,
    isRoutine: true,
  },
  {
    form: 'service',
    cues: [': not found'],
    pattern: /Unable to start service Intent.{1,600} U=\d{1,4}: not found/,
    isRoutine: true,
  },
  { form: 'intent', cues: ['not bound to TTS engine'], implies: { action: 'android.intent.action.TTS_SERVICE' } },
  {
    form: 'intent',
    cues: ['bind to recognition service failed'],
    implies: { action: 'android.speech.RecognitionService' },
  },
  {
    form: 'link',
    cues: ['component name for '],
    pattern: /component name for (?<scheme>[a-z][\w+.-]{0,30}):\S{0,900} is null/,
  },
]);
