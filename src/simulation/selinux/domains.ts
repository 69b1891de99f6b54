// The context of a process: what the device's files show, else what zygote would give it.

import type { Reason } from '../../base/source';
import type { ListedPackage } from '../../formats/device/packages/packagesList';
import type { SeenContext } from '../../formats/selinux/seenContexts';
import {
  AID_APP_START,
  AID_ISOLATED_START,
  AID_ROOT,
  AID_SYSTEM,
  AID_USER_OFFSET,
  getgrgid,
  idOfOwner,
  isIsolatedUid,
} from '../../platform/aids';
import { isPrivilegedPlace } from '../../platform/partitions';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';
import { holds } from '../../platform/rules';
import { isInstalled, membersOfUid, PLATFORM_SIGNER, type Device } from '../packages/device';
import { sharersOf } from '../packages/uidSharers';
import type { Identity } from '../process/identity';
import { typeOf } from './context';
import type { AppProcess } from './seapp';
import type { Label, Selinux } from './selinux';

/** A device with its policy, and with what a real device's files say of seinfo and of running processes. */
export interface Enforcer {
  device: Device;
  selinux: Selinux;
  listed: ListedPackage[];
  seen: SeenContext[];
}

export interface Domain {
  /** Absent where nothing says which it is. */
  context?: string;
  why: Reason[];
  /** Root on a debuggable build, which no policy holds back. */
  isUnconfined?: boolean;
  /** What zygote would give it, where `ps -Z` shows something else. */
  expected?: string;
}

/** The keys that stock Android tags. A user can give an app one by naming its signer so. */
const STOCK_TAGS = [PLATFORM_SIGNER, 'media', 'bluetooth', 'network_stack', 'nfc', 'sdk_sandbox'];
/** An app cannot be in these without the key that has the tag. */
const TAGS_BY_SHARED_USER = new Map([
  ['android.uid.networkstack', 'network_stack'],
  ['android.uid.bluetooth', 'bluetooth'],
]);
const AID_SHELL = 2000;

/** As the package manager works it out. The line in `packages.list` is the device's own word, and outranks that. */
function seinfoOf({ device, selinux, listed }: Enforcer, name: string): { seinfo: string; why: Reason[] } {
  const { api } = device.platform;
  const setting = device.settings.get(name);
  const members = isInstalled(setting) ? membersOfUid(device, setting) : [];
  const signer = setting?.app.signer ?? '';
  const tagged = setting ? selinux.signerTag(signer, name) : null;
  const target = Math.min(...members.map(({ app }) => app.targetSdk));
  const write = (tag: string, isPrivileged: boolean, level = members.length > 0 ? target : api): string =>
    [
      tag,
      isPrivileged && holds('seinfoHasPrivapp', api) && 'privapp',
      setting?.app.traits?.includes('instant') && 'ephemeralapp',
      holds('seinfoHasTarget', api) && `targetSdkVersion=${level}`,
    ]
      .filter(Boolean)
      .join(':');
  const computed = write(
    signer === PLATFORM_SIGNER && tagged?.tag === 'default'
      ? signer
      : (tagged?.tag ??
          (STOCK_TAGS.includes(signer) ? signer : (TAGS_BY_SHARED_USER.get(setting?.sharedUser ?? '') ?? 'default'))),
    device.sharedUsers.get(setting?.sharedUser ?? '')?.isBuiltIn === true ||
      members.some(({ systemCopy }) => systemCopy && isPrivilegedPlace(systemCopy.place)),
  );
  const entry = listed.find((each) => each.name === name);
  if (!entry?.seinfo) {
    const text = setting
      ? `Its key, its place and its target give it the seinfo ${computed}.`
      : `No package is known for it, so it is taken to be an ordinary app, with the seinfo ${computed}.`;
    return { seinfo: computed, why: [...(tagged ? [tagged.reason] : []), { text }] };
  }
  const seinfo = write(entry.seinfo.signer, entry.seinfo.privileged, entry.seinfo.targetSdk);
  const differs = members.length > 0 && !setting?.app.recorded && seinfo !== computed;
  const text = `packages.list gives it the seinfo ${seinfo}${differs ? `, where its manifest would give ${computed}` : ''}.`;
  return { seinfo, why: [{ text, source: entry.source }] };
}

function appProcess({ device }: Enforcer, uid: number, name: string, seinfo: string): AppProcess {
  const appId = uid % AID_USER_OFFSET;
  const { api, aids } = device.platform;
  const account = appId < AID_APP_START ? getgrgid(aids, appId)?.name : undefined;
  const firstIsolated = isIsolatedUid(AID_ISOLATED_START - 1, api) ? undefined : AID_ISOLATED_START;
  return { uid, name, seinfo, account, firstIsolated };
}

/** Of the directory that installd makes for a package. */
export function dataLabel(enforcer: Enforcer, name: string, user: number): Label | null {
  const appId = enforcer.device.settings.get(name)?.appId ?? enforcer.listed.find((each) => each.name === name)?.uid;
  if (appId === undefined) return null;
  const uid = user * AID_USER_OFFSET + (appId % AID_USER_OFFSET);
  return enforcer.selinux.appLabel(appProcess(enforcer, uid, name, seinfoOf(enforcer, name).seinfo), 'type');
}

function processNameOf({ name, package: installed }: Identity, packageName: string): string {
  if (name !== packageName && name.startsWith(packageName))
    return name.slice(packageName.length).replace(/^:/, `${packageName}:`);
  return installed?.app.application.process?.replace(/^:/, `${packageName}:`) ?? packageName;
}

function computedDomain(enforcer: Enforcer, who: Identity): Domain {
  const { device, selinux, listed } = enforcer;
  const known = (context: string, text: string): Domain => ({ context, why: [{ text }] });
  const appId = who.uid % AID_USER_OFFSET;
  if (who.uid === AID_ROOT && device.conditions.isDebuggable)
    return { ...known('u:r:su:s0', 'Root is taken to be adb root, which runs in su.'), isUnconfined: true };
  if (appId === AID_SHELL) return known('u:r:shell:s0', 'adb shell runs in the domain shell.');
  if (who.name === FRAMEWORK_PACKAGE) return known('u:r:system_server:s0', 'The framework runs in system_server.');
  const packageName = who.package?.app.name ?? listed.find(({ name }) => name === who.name)?.name;
  if (appId < AID_APP_START && appId !== AID_SYSTEM && !packageName)
    return {
      why: [{ text: `A daemon’s domain follows from its program, not from uid ${who.uid}. Add the output of ps -AZ.` }],
    };
  const { seinfo, why } =
    appId === AID_SYSTEM && (packageName ?? FRAMEWORK_PACKAGE) === FRAMEWORK_PACKAGE
      ? {
          seinfo: PLATFORM_SIGNER,
          why: [{ text: 'It is taken to be an app in the system uid, and not system_server.' }],
        }
      : seinfoOf(enforcer, packageName ?? '');
  const name = packageName ? processNameOf(who, packageName) : who.name;
  const label = selinux.appLabel(appProcess(enforcer, who.uid, name, seinfo), 'domain');
  return label
    ? { context: label.context, why: [...why, label.reason] }
    : { why: [...why, { text: 'No line of seapp_contexts matches it, so zygote would not start it.' }] };
}

function seenOf({ device, seen }: Enforcer, who: Identity): SeenContext | undefined {
  const own = seen.filter(({ user }) => idOfOwner(device.platform.aids, user) === who.uid);
  const named = own.find(({ name }) => name === who.name || (name.length === 15 && who.name.endsWith(name)));
  // The system's uids are shared by processes of many domains.
  const isOneDomain = own.every(({ context }) => context === own[0]?.context);
  const isAlone =
    who.uid % AID_USER_OFFSET >= AID_APP_START ? !!who.package && sharersOf(who.package).length === 0 : !who.package;
  return named ?? (isOneDomain && isAlone && who.uid !== AID_ROOT ? own[0] : undefined);
}

export function domainOf(enforcer: Enforcer, who: Identity): Domain {
  if (who.context)
    return { context: who.context, why: [{ text: `It printed its context, ${who.context}.`, source: who.source }] };
  const computed = computedDomain(enforcer, who);
  const seen = seenOf(enforcer, who);
  if (!seen) return computed;
  const { context, source } = seen;
  if (!computed.context) return { context, why: [{ text: `ps shows it in ${typeOf(context)}.`, source }] };
  const agrees = computed.context === context;
  const text = agrees
    ? 'ps shows the same context on the device.'
    : `That would give ${computed.context}, but ps shows ${context} on the device, which is used.`;
  return { context, why: [...computed.why, { text, source }], expected: agrees ? undefined : computed.context };
}
