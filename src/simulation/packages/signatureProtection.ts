import { listed } from '../../base/words';
import { isPrivilegedPlace, partitionOf } from '../../platform/partitions';
import { FRAMEWORK_PACKAGE } from '../../platform/platform';
import type { ProtectionLevel } from '../../platform/protectionLevel';
import { holds } from '../../platform/rules';
import { roleOffers, withRoles } from '../consent/roles';
import { allowlistEntries, checkPrivilegedAllowlist, isPrivileged } from './allowlist';
import type { Applicant } from './applicant';
import { isPlatformSigned, trustsKey, type Permission } from './device';
import { isGranted, verdict, type Verdict } from './verdict';

interface Question extends Applicant {
  permission: Permission;
  level: ProtectionLevel;
}

/** Flags that grant to whichever package the device has chosen for a job. */
export const JOB_FLAGS = [
  'installer',
  'verifier',
  'setup',
  'textClassifier',
  'wellbeing',
  'documenter',
  'configurator',
  'incidentReportApprover',
  'appPredictor',
  'companion',
  'retailDemo',
  'recents',
];

/** Flags that grant for a role, for a listed key, or for being inside a system module. */
const STANDING_FLAGS = ['role', 'knownSigner', 'module'];

/** Decides a `signature` or `internal` permission: the key and each flag are alternatives. */
export function decideBySignatureOrFlags(question: Question): Verdict {
  const gate = checkPrivilegedAllowlist(question, question.permission);
  const grant = gate && !isGranted(gate) ? undefined : (bySignature(question) ?? byFlags(question));
  if (!grant) {
    const refused = afterInstall(question, gate && !isGranted(gate) ? gate : refusal(question));
    return lacksOemEntry(question) ? { ...refused, caveat: 'oem-entry-missing' } : refused;
  }
  return { ...grant, why: [...(gate?.why ?? []), ...grant.why], caveat: gate?.caveat ?? grant.caveat };
}

/** An app on the oem partition needs an entry either way. A permission that is privileged too may never be looked up. */
function lacksOemEntry({ device, app, systemCopy, permission, level }: Question): boolean {
  return (
    level.flags.includes('oem') &&
    !level.flags.includes('privileged') &&
    systemCopy === app &&
    partitionOf(app.place) === 'oem' &&
    allowlistEntries(device, 'oem-permissions', app, permission).length === 0
  );
}

/** What can still be done about a permission that the install refused. */
function afterInstall(question: Question, refusedAtInstall: Verdict): Verdict {
  const { level, permission, choice } = question;
  // A missing allowlist entry stops the boot before any role is given.
  const mayComeByRole = level.flags.includes('role') && refusedAtInstall.outcome !== 'not-allowlisted';
  const refused = mayComeByRole ? withRoles(refusedAtInstall, roleOffers(question, permission.name)) : refusedAtInstall;
  if (isGranted(refused)) return refused;
  if (!level.flags.includes('development')) return refused;
  const granted = choice(permission.name, true)
    ? verdict('development', 'It has the development flag, and pm grant has granted it. Updates keep that.')
    : undefined;
  return { ...(granted ?? refused), changeable: 'development' };
}

/** On a user build of Android 15, the platform key alone does not open the platform's own permissions. */
function lacksSignatureEntry({ device, app, systemCopy, permission }: Question): boolean {
  return (
    holds('platformSignatureNeedsAllowlist', device.platform.api) &&
    permission.owner.name === FRAMEWORK_PACKAGE &&
    !app.allowlisted &&
    !systemCopy?.requests.some(({ name }) => name === permission.name) &&
    !allowlistEntries(device, 'signature-permissions', app, permission).some((entry) => entry.allowed)
  );
}

function bySignature(question: Question): Verdict | undefined {
  const {
    device,
    app,
    permission: { owner },
    level,
  } = question;
  const { api } = device.platform;
  if (level.base === 'internal') return undefined;
  if (owner.name === app.name)
    return verdict('signature', 'It declares the permission itself, so the signatures match.');
  if (!isPlatformSigned(api, app)) {
    const key = app.signer === owner.signer ? 'the same key as' : 'a key in the rotation history of';
    return trustsKey(api, app, owner.signer) || trustsKey(api, owner, app.signer, 'permission')
      ? verdict('signature', `It is signed with ${key} ${owner.name}.`)
      : undefined;
  }
  const grant = verdict('signature', 'It is signed with the platform key, which opens every signature permission.');
  if (!lacksSignatureEntry(question)) return grant;
  return device.conditions.isDebuggable ? { ...grant, caveat: 'signature-allowlist' } : undefined;
}

/** Why the package's place does not make it privileged enough. Undefined when it does. */
function privilegeObstacle({ device, app, systemCopy, permission, level }: Question): string | undefined {
  const { api } = device.platform;
  const needsPrivApp = holds('privilegedNeedsPrivApp', api);
  if (!systemCopy || (needsPrivApp && !isPrivileged(device, systemCopy))) {
    return `It would also pass ${needsPrivApp ? 'in a priv-app folder' : 'on the system image'}, but it is in ${(systemCopy ?? app).place}.`;
  }
  if (
    ['vendor', 'odm'].includes(partitionOf(systemCopy.place)) &&
    holds('vendorNeedsVendorPrivileged', api) &&
    !level.flags.includes('vendorPrivileged')
  ) {
    return 'A priv-app on the vendor side needs the vendorPrivileged flag, which this permission lacks.';
  }
  if (systemCopy !== app && !systemCopy.requests.some(({ name }) => name === permission.name)) {
    return `It is an update of a system app, and gets only what the copy in ${systemCopy.place} requests. That copy does not request this.`;
  }
  return undefined;
}

function hasKnownKey({ app, permission: { name, owner } }: Question): boolean {
  const known = owner.permissions.find((each) => each.name === name)?.knownCerts?.toLowerCase();
  const { certificates = [], lineage = [] } = app.signature ?? {};
  return [...certificates, ...lineage.map(({ certificate }) => certificate)].some(({ sha256 }) => sha256 === known);
}

function byFlags(question: Question): Verdict | undefined {
  const { device, app, systemCopy, permission, level } = question;
  const has = (flag: string): boolean => level.flags.includes(flag);
  const where = systemCopy === app ? `It is in ${app.place}` : `It updates a copy in ${systemCopy?.place}`;
  if (has('privileged') && !privilegeObstacle(question)) {
    return verdict(
      'privileged',
      `${where}, ${holds('privilegedNeedsPrivApp', device.platform.api) ? (systemCopy && isPrivilegedPlace(systemCopy.place) ? 'which makes it a privileged app' : 'and its shared user makes it a privileged app') : 'and on this release any app of the system image qualifies'}.`,
    );
  }
  if (has('oem') && partitionOf(systemCopy?.place ?? 'data') === 'oem') {
    const entry = allowlistEntries(device, 'oem-permissions', app, permission).find(({ allowed }) => allowed);
    if (entry || app.allowlisted)
      return verdict('preinstalled', { text: 'It is an OEM app with an entry for this.', source: entry?.source });
  }
  if (has('pre23') && app.targetSdk < 23)
    return verdict(
      'old-target',
      `The pre23 flag grants it to apps that target below API 23, and this one targets ${app.targetSdk}.`,
    );
  if (has('preinstalled') && systemCopy)
    return verdict('preinstalled', `${where}, and the preinstalled flag grants it to any app of the system image.`);
  if (has('knownSigner') && hasKnownKey(question))
    return verdict('signature', 'Its certificate is the one that the declaration names in knownCerts.');
  const job = [...JOB_FLAGS, ...STANDING_FLAGS].find((flag) => has(flag) && app.traits?.includes(flag));
  return job ? verdict('job', `You have said that the ${job} flag applies to this app.`) : undefined;
}

function refusal(question: Question): Verdict {
  const { device, app, permission, level } = question;
  const has = (flag: string): boolean => level.flags.includes(flag);
  const declarer =
    permission.owner.name === FRAMEWORK_PACKAGE ? 'the platform' : `${permission.owner.name} or the platform`;
  const jobs = level.flags.filter((flag) => JOB_FLAGS.includes(flag));
  const why = [
    level.base === 'internal'
      ? "No signature grants an internal permission, not even the platform's."
      : isPlatformSigned(device.platform.api, app)
        ? 'It has the platform key, but a user build also needs a <signature-permissions> entry, or a copy on the system image that requests it.'
        : `${app.name} is ${app.signature ? 'signed with a key that is not known to be that of' : 'assumed not to be signed like'} ${declarer}.`,
    has('privileged') && (privilegeObstacle(question) ?? false),
    has('preinstalled') && 'It would also pass anywhere on the system image.',
    jobs.length > 0 &&
      `It also goes to the package that the device names as its ${listed(jobs, 'or')}. This app is assumed not to be that.`,
    has('role') && 'It also goes to the holders of certain roles.',
    has('knownSigner') && 'It also goes to certain listed keys. This app is assumed to have none of them.',
    has('module') && 'It also goes to apps inside a system module.',
    has('development') &&
      `A developer can grant it: adb shell pm grant ${shellWord(app.name)} ${shellWord(permission.name)}`,
  ].filter((text) => text !== false);
  const outcome = has('privileged') ? 'needs-privilege' : level.base === 'internal' ? 'internal' : 'needs-signature';
  return verdict(outcome, ...why);
}

/** `adb shell` parses its words twice, so a name that is not plain is left out of a command, not quoted. */
function shellWord(name: string): string {
  return /^[A-Za-z][\w.]*$/.test(name) ? name : 'NAME';
}
