import { ownValue } from '../../base/collections';
import type { Reason, Source } from '../../base/source';
import type { ZipLayout } from '../../formats/app/apk/zipLayout';
import type { RecordedAppOp, RecordedGrant } from '../../formats/device/packages/record';
import type { Component, Manifest } from '../../formats/app/manifest/manifest';
import type { Place } from '../../platform/partitions';
import type { Platform } from '../../platform/platform';
import type { ProtectionLevel } from '../../platform/protectionLevel';
import { holds } from '../../platform/rules';
import type { GidTable } from './linuxGroups';
import type { SignatureVerdict } from './signature';

export const PLATFORM_SIGNER = 'platform';

export interface RecordedGrants {
  grants: RecordedGrant[];
  /** The file would have listed every grant, so one that it lacks was not made. */
  isWhole: boolean;
  isOfSharedUser: boolean;
  /** False when the file does not even give its uid. */
  hasUid: boolean;
  onlyUsers?: number[];
}

export const KEY_RIGHTS = { update: 1, sharedUid: 2, permission: 4, rollback: 8 };
type Keyed = Pick<App, 'signer' | 'pastSigners' | 'pastRights'>;

/** An APK as the package manager meets it: built, signed and put somewhere. */
export interface App extends Omit<Manifest, 'packageName' | 'usesSdk'> {
  name: string;
  minSdk?: number;
  targetSdk: number;
  /** The name of its key. Two apps are signed alike when these are equal. */
  signer: string;
  /** Keys that it has rotated away from. */
  pastSigners?: string[];
  /** For each of those that is no longer trusted for everything, the `KEY_RIGHTS` that it keeps. */
  pastRights?: Record<string, number>;
  /** What this release makes of its real signature. Absent for a text manifest. */
  signature?: SignatureVerdict;
  /** The user has said what it will be signed with, so a missing or broken signature does not stop it. */
  isSignedLater?: boolean;
  /** A device's file names its key in a way that cannot be compared with a certificate. */
  hasUnknownKey?: boolean;
  /** Set for a package of a real device, whose grants are read and not decided. */
  recorded?: RecordedGrants;
  /** Set when it was read from an APK. */
  apk?: { layout: ZipLayout; splits: Pick<Manifest, 'split' | 'versionCode' | 'source'>[] };
  label?: string;
  icon?: string;
  place: Place;
  /** Taken to have every allowlist entry that it needs, in a file that is not at hand. */
  allowlisted?: boolean;
  /** What the device makes of it: the protection flags that name it, `instant`, or `restricted`. */
  traits?: string[];
  /** A uid that is known, and so is not allocated. */
  fixedUid?: { uid: number; reason: Reason };
}

export interface Permission {
  name: string;
  owner: App;
  /** Absent when the attribute cannot be read, as with a resource reference. */
  level?: ProtectionLevel;
  permissionGroup?: string;
  restriction?: 'hard' | 'soft';
  source: Source;
  featureFlag?: string;
  /** The same name, declared for when that flag has its other value. */
  otherwise?: Permission;
  /** When it came to exist, on the device's clock. */
  since: number;
  /** The tree that it was added to at run time. */
  tree?: string;
  adoptedFrom?: string;
}

export interface InstallError {
  code: string;
  /** Which of the nine stages it belongs to, from 1. */
  stage: number;
  cause: string;
  remedy: string;
  source: Source;
  /** Every element at fault, where there can be several. */
  offenders?: Reason[];
  /** What of the cause holds for all of them. */
  rule?: string;
  /** The package in the way, and the signer that would let this one in. */
  otherParty?: string;
  signerNeeded?: string;
}

/** What the package manager keeps of a package. It outlives an uninstall that keeps the data. */
export interface PackageSetting {
  app: App;
  /** The copy on the system image, which is `app` itself until that is updated. */
  systemCopy?: App;
  appId: number;
  uidReason: Reason;
  sharedUser?: string;
  /** When its permissions were fixed. */
  installedAt: number;
  presence: 'installed' | 'installing' | 'data-kept';
}

export interface SharedUser {
  appId: number;
  isBuiltIn: boolean;
  members: Set<string>;
}

export interface UriGrant {
  uid: number;
  uri: string;
  modes: string[];
  grantor: string;
  provider: string;
}

export const ALLOWLIST_MODES = ['enforce', 'log', 'disable'] as const;

export interface Conditions {
  /** What the user answers to a run-time prompt, until told otherwise. */
  runtime: 'granted' | 'denied';
  /** `ro.control_privapp_permissions`. */
  allowlistMode: (typeof ALLOWLIST_MODES)[number];
  /** A userdebug or eng build, as opposed to a user build. */
  isDebuggable: boolean;
  /** Feature flags and system features whose value the user has given. */
  switches: ReadonlyMap<string, boolean>;
  /** Held by packages whose manifests are not at hand, or fixed in advance. */
  reservedUids: number[];
  /** The modes that a real device's files record. */
  appOps?: RecordedAppOp[];
}

export interface Device {
  platform: Platform;
  conditions: Conditions;
  gidTable: GidTable;
  /** Counts what has happened, so that "before" and "after" have a meaning. */
  clock: number;
  users: number[];
  /** In order of first installation. The first is `android`. */
  settings: Map<string, PackageSetting>;
  /** Packages that are at hand but not on the device, with why if an install failed. */
  absent: Map<string, { app: App; error: InstallError | null }>;
  sharedUsers: Map<string, SharedUser>;
  takenAppIds: Set<number>;
  firstAvailableAppId: number;
  permissions: Map<string, Permission>;
  /** Those whose owner has gone, which another system package may still adopt. */
  orphans: Map<string, Permission>;
  permissionGroups: Map<string, App>;
  permissionTrees: Map<string, { owner: App; source: Source }>;
  providers: Map<string, { app: App; component: Component }>;
  /** What was granted and revoked after install: by app id, then by permission, then by user. */
  choices: Map<number, Map<string, Map<number, boolean>>>;
  uriGrants: UriGrant[];
}

export function isSystemApp(app: App): boolean {
  return app.place !== 'data';
}

export function isInstalled(setting: PackageSetting | undefined): setting is PackageSetting {
  return setting !== undefined && setting.presence !== 'data-kept';
}

/** Whether an app has a key, or from Android 9 has rotated away from it and still trusts it with that right. */
export function trustsKey(api: number, app: Keyed, key: string, right?: keyof typeof KEY_RIGHTS): boolean {
  if (app.signer === key) return true;
  const rights = ownValue(app.pastRights ?? {}, key) ?? ~KEY_RIGHTS.rollback;
  return (
    holds('keysCanRotate', api) &&
    app.pastSigners?.includes(key) === true &&
    (!right || (rights & KEY_RIGHTS[right]) !== 0)
  );
}

export function signedAlike(api: number, one: Keyed, other: Keyed, right?: keyof typeof KEY_RIGHTS): boolean {
  return trustsKey(api, one, other.signer, right) || trustsKey(api, other, one.signer, right);
}

export function isPlatformSigned(api: number, app: App): boolean {
  return signedAlike(api, app, { signer: PLATFORM_SIGNER });
}

/** Every installed package in a package's uid, itself included. */
export function membersOfUid({ sharedUsers, settings }: Device, setting: PackageSetting): PackageSetting[] {
  const names = setting.sharedUser === undefined ? undefined : sharedUsers.get(setting.sharedUser)?.members;
  return names ? [...names].map((name) => settings.get(name)).filter(isInstalled) : [setting];
}
