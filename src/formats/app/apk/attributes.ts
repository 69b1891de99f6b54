import protection from '../manifest/protectionFlags.json';
import { PROTECTION_BASES, RENAMED_PROTECTION_FLAGS } from '../manifest/protectionNames';
import { NAMESPACES } from '../../containers/xml';

/** A typed value, as compiled XML and resource tables hold it. */
export interface ResValue {
  type: number;
  data: number;
  text?: string;
}

export const VALUE_TYPES = {
  reference: 0x01,
  attribute: 0x02,
  string: 0x03,
  float: 0x04,
  decimal: 0x10,
  boolean: 0x12,
};

// Android knows an attribute by this number, and never looks at its name, which obfuscators therefore garble.
// prettier-ignore
const IDS: Record<string, number> = {
  label: 0x001, icon: 0x002, name: 0x003, permission: 0x006, readPermission: 0x007, writePermission: 0x008,
  protectionLevel: 0x009, permissionGroup: 0x00a, sharedUserId: 0x00b, enabled: 0x00e, debuggable: 0x00f,
  exported: 0x010, process: 0x011, authorities: 0x018, grantUriPermissions: 0x01b, path: 0x02a, pathPrefix: 0x02b,
  pathPattern: 0x02c, drawable: 0x199, minSdkVersion: 0x20c, versionCode: 0x21b, versionName: 0x21c,
  targetSdkVersion: 0x270, maxSdkVersion: 0x271, required: 0x28e, permissionFlags: 0x3c7, requiredFeature: 0x554,
  requiredNotFeature: 0x555, requestLegacyExternalStorage: 0x603, pathSuffix: 0x61e, pathAdvancedPattern: 0x620,
  targetSandboxVersion: 0x54c, usesPermissionFlags: 0x644, sharedUserMaxSdkVersion: 0x64d, hasCode: 0x00c, persistent: 0x00d, targetActivity: 0x202,
  testOnly: 0x272, singleUser: 0x3bf, foregroundServiceType: 0x599, forceQueryable: 0x608, versionCodeMajor: 0x576,
};
// These count only by being there, or as literals, so no resource table is opened for them.
// prettier-ignore
const UNRESOLVED_IDS: Record<string, number> = {
  taskAffinity: 0x012, priority: 0x01c, targetPackage: 0x021, value: 0x024, resource: 0x025, mimeType: 0x026, scheme: 0x027,
  host: 0x028, tag: 0x0d1, targetName: 0x44d, extractNativeLibs: 0x4ea, version: 0x519, certDigest: 0x548, classLoader: 0x56b,
  isStatic: 0x55a, cantSaveState: 0x56e, versionMajor: 0x577, isSplitRequired: 0x591, useEmbeddedDex: 0x59e, sdkVersion: 0x610,
  minExtensionVersion: 0x611, knownCerts: 0x62a, requiredSplitTypes: 0x64e, requiredDisplayCategory: 0x679,
};
const NAMES = new Map(
  Object.entries({ ...IDS, ...UNRESOLVED_IDS }).map(([name, id]) => [0x01010000 + id, `android:${name}`]),
);

/** A name that only looks like one that counts is marked, since Android would pass it over. */
export function attributeName(id: number, namespace: string | undefined, written: string): string {
  const known = NAMES.get(id);
  if (known) return known;
  const name = written || `attribute-${id.toString(16)}`;
  if (namespace !== NAMESPACES.android) return namespace ? `other-${name}` : name.replaceAll(':', '_');
  return Object.hasOwn(IDS, name) ? `ignored-${name}` : `android:${name}`;
}

const hex = (number: number): string => `0x${number.toString(16).padStart(8, '0')}`;
const PERMISSION_FLAGS = [
  'costsMoney',
  'removed',
  'hardRestricted',
  'softRestricted',
  'immutablyRestricted',
  'installerExemptIgnored',
];

const CURRENT_FLAGS = protection.flags.filter(({ name }) => !RENAMED_PROTECTION_FLAGS.includes(name));

function spellFlags(name: string, bits: number): string | undefined {
  if (name === 'android:permissionFlags') return PERMISSION_FLAGS.filter((_, at) => bits & (1 << at)).join('|');
  if (name === 'android:usesPermissionFlags') return bits === 0x10000 ? 'neverForLocation' : undefined;
  const base = name === 'android:protectionLevel' && PROTECTION_BASES[bits & 0xf];
  if (!base) return undefined;
  let spelled: string = base;
  let rest = bits & ~0xf;
  for (const flag of CURRENT_FLAGS) {
    if (rest === 0) break;
    if (rest & flag.bit) spelled += `|${flag.name}`;
    rest &= ~flag.bit;
  }
  return rest === 0 ? spelled : undefined;
}

/** A value as a source manifest would have it. */
export function formatValue(name: string, { type, data, text }: ResValue): string {
  if (type === VALUE_TYPES.string) return text ?? '';
  if (type === VALUE_TYPES.reference) return data === 0 ? '@null' : `@${hex(data)}`;
  if (type === VALUE_TYPES.attribute) return `?${hex(data)}`;
  if (type === VALUE_TYPES.boolean) return String(data !== 0);
  if (type === VALUE_TYPES.float)
    return String(Number(new Float32Array(Uint32Array.of(data).buffer)[0]?.toPrecision(7)));
  return spellFlags(name, data) ?? (type === VALUE_TYPES.decimal ? String(data | 0) : hex(data));
}

/** The resource that a value from `formatValue` refers to. */
export function referenceIn(value: string | undefined): number | undefined {
  return value && /^@0x[\da-f]{8}$/.test(value) ? Number(value.slice(1)) : undefined;
}

export function isReadAttribute(name: string): boolean {
  return Object.hasOwn(IDS, name.replace('android:', ''));
}
