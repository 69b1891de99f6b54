import { ofKind } from './wording';

const LIBRARY = /(?:present at|library|defined in) \[(?<library>[^\]]{1,200})\]/;

export const MERGE_WORDINGS = ofKind('merge-failed', [
  {
    form: 'placeholder',
    cues: ['requires a placeholder substitution'],
    details: [
      /no value for <?(?<placeholder>[\w.-]{1,100})>? is provided/,
      /Attribute (?<element>[\w-]{1,60})[^@\s]{0,300}@(?<attribute>\w{1,60})/,
    ],
    lines: 2,
  },
  {
    form: 'attribute',
    cues: ['value=('],
    pattern:
      /Attribute (?<element>[\w-]{1,60})(?:#(?<name>[^@\s]{1,300}))?@(?<attribute>[\w:]{1,60}) value=\((?<value>[^)]{0,300})\)/,
    unless: /automatically chose/,
    details: [LIBRARY, /is also present at .{1,400}?value=\((?<other>[^)]{0,300})\)/],
    lines: 4,
  },
  {
    form: 'min-sdk',
    cues: ['cannot be smaller than version'],
    pattern: /minSdkVersion (?<value>\w{1,20}) cannot be smaller than version (?<other>\w{1,20})/,
    details: [LIBRARY, /overrideLibrary="(?<name>[\w.]{1,200})"/],
    lines: 6,
  },
  {
    form: 'min-sdk',
    cues: ['but library uses minSdkVersion'],
    pattern: /minSdkVersion='(?<value>\w{1,20})'> but library uses minSdkVersion='(?<other>\w{1,20})'/,
  },
  {
    form: 'exported',
    cues: ['android:exported needs to be explicitly specified', 'are required to specify an explicit value for'],
    details: [/<(?<element>[\w-]{1,30})(?:#(?<name>[\w.$]{1,300}))?>/],
  },
  {
    form: 'no-value',
    cues: ['but no new value specified'],
    details: [/for attribute (?:android:)?(?<attribute>\w{1,60})/],
  },
  {
    form: 'no-key',
    cues: ['key attribute on element', 'Missing one of the key attributes'],
    details: [/'(?<attribute>[\w#,:]{1,100})' (?:key attribute )?on element (?<element>[\w-]{1,60})/],
  },
  {
    form: 'package',
    cues: ['found in source AndroidManifest.xml'],
    pattern: /Incorrect package="(?<name>[^"]{1,200})"/,
  },
  { form: 'syntax', cues: ['MergeFailureException: Error parsing'], details: [/Error parsing (?<name>\S{1,400})/] },
  // The merger prints these as warnings too, so its verdict must follow.
  {
    form: 'duplicate',
    cues: ['duplicated with element declared at'],
    pattern: /Element (?<element>[\w-]{1,60})(?:#(?<name>\S{1,300}))? at .{1,1500}?(?:Validation|merger) failed/,
    lines: 6,
  },
  {
    form: 'namespace',
    cues: ['is used in multiple modules', "' used in: "],
    pattern: /(?:Namespace|Package name) '(?<name>[\w.]{1,200})'.{1,1500}?Validation failed/,
    lines: 6,
  },
  {
    form: 'invalid',
    cues: [
      'has an illegal value=(',
      'Invalid value for attribute',
      'Overlay manifest:package attribute',
      'manifest:package attribute is not declared',
      'Multiple entries with same key: android:',
      'do you want to use tools:replace instead',
      'is tagged with tools:node="strict"',
      'cannot be different than version',
    ],
    pattern:
      /(?<detail>(?:Attribute [\w-]{1,60}[@#]|Invalid value for attribute [\w-]{1,60}[@#]|Overlay man|Main AndroidM|Multiple entr|tools:remove spec|Node |uses-sdk:).{1,300})/,
  },
  {
    cues: ['Manifest merger failed', 'Unable to merge android manifests'],
    details: [/failed ?: (?<detail>.{1,300})/],
    echoes: ['merge-failed'],
  },
]);

const INSTALL_CODE = {
  cues: ['INSTALL_FAILED_', 'INSTALL_PARSE_FAILED_'],
  pattern: /(?<code>INSTALL_(?:PARSE_)?FAILED_[A-Z_\d]{1,60})/,
  // These are decided by the device's state or its user, and by no manifest or signature.
  unless:
    /FAILED_(?:INSUFFICIENT_STORAGE|NO_MATCHING_ABIS|CPU_ABI|DEXOPT|USER_RESTRICTED|ABORTED|CANCEL|VERIFICATION|MEDIA_UNAVAILABLE|CONTAINER_ERROR|INTERNAL_ERROR|INVALID_URI|SESSION_INVALID|BASELINE|ACWF)|\bint INSTALL_/,
  details: [
    /(?:(?:re)?declare permission(?: group)? |perm=)(?<permission>[\w.]{1,200})/,
    /(?:already owned by|already used by|pkg=) ?(?<owner>[\w.]{0,200}\w)/,
    /provider name (?<authority>[\w.-]{1,200})/,
    /(?<![\w.$])(?<component>[\w.$]{1,300}): Targeting S\+/,
    /(?:[Pp]ackage|in package) (?<package>[a-z]\w{0,60}(?:\.\w{1,60}){1,12})/,
    /shared user (?<sharedUser>[\w.]{0,200}\w)/,
  ],
};

/** Codes that the package manager has no name for, in some releases or in all. It prints their numbers. */
const NUMBERED = {
  124: 'INSTALL_PARSE_FAILED_RESOURCES_ARSC_COMPRESSED',
  126: 'INSTALL_FAILED_DUPLICATE_PERMISSION_GROUP',
  127: 'INSTALL_FAILED_BAD_PERMISSION_GROUP',
  26: 'INSTALL_FAILED_PERMISSION_MODEL_DOWNGRADE',
};

export const INSTALL_WORDINGS = ofKind('install-failed', [
  {
    ...INSTALL_CODE,
    pattern:
      /(?<code>INSTALL_(?:PARSE_)?FAILED_[A-Z_\d]{1,60}):? (?!Failure|INSTALL_)(?<detail>[A-Za-z/][^\]]{20,600})/,
  },
  ...Object.entries(NUMBERED).map(([number, code]) => ({
    cues: [`Failure [-${number}:`, `Failure [-${number}]`],
    details: INSTALL_CODE.details,
    implies: { code },
  })),
  { cues: ['requires the resources.arsc of installed APKs'], implies: { code: NUMBERED[124] } },
  {
    cues: ["doesn't support runtime permissions but the old"],
    details: INSTALL_CODE.details,
    implies: { code: NUMBERED[26] },
  },
  { ...INSTALL_CODE, echoes: ['install-failed'] },
  {
    cues: ['Targeting S+ (version'],
    pattern:
      /(?<![\w.$])(?<component>[\w.$]{1,300}): (?<detail>Targeting S\+ .{1,40} requires that an explicit value for android:exported)/,
    implies: { code: 'INSTALL_PARSE_FAILED_MANIFEST_MALFORMED' },
  },
  {
    ...INSTALL_CODE,
    cues: ["Can't install because provider name"],
    pattern: undefined,
    implies: { code: 'INSTALL_FAILED_CONFLICTING_PROVIDER' },
  },
  {
    ...INSTALL_CODE,
    cues: ['attempting to redeclare permission'],
    pattern: undefined,
    implies: { code: 'INSTALL_FAILED_DUPLICATE_PERMISSION' },
  },
  {
    cues: ['signatures do not match'],
    pattern: /[Pp]ackage (?<package>[\w.]{1,200}) signatures do not match/,
    implies: { code: 'INSTALL_FAILED_UPDATE_INCOMPATIBLE' },
  },
  {
    cues: ['has no signatures that match those in shared user'],
    details: [/Package (?<package>[\w.]{1,200}) has/, /shared user (?<sharedUser>[\w.]{0,200}\w)/],
    implies: { code: 'INSTALL_FAILED_SHARED_USER_INCOMPATIBLE' },
  },
]);

export const ALLOWLIST_WORDINGS = ofKind('allowlist-missing', [
  {
    form: 'boot',
    cues: ['permissions not in priv'],
    pattern: /(?:white|allow)list: {0,4}\{(?<entries>[^}]{1,3900})/,
  },
  {
    cues: [
      'not in privapp-permissions',
      'not in privileged permission allowlist',
      'not in signature permission allowlist',
    ],
    pattern:
      /(?<list>Privileged|Signature) permission (?<permission>[\w.]{1,200}) for package (?<package>[\w.]{1,200})(?: \((?<path>[^)]{1,300})\))?/,
  },
]);
