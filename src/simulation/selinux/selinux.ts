import type { Reason } from '../../base/source';
import { unique } from '../../base/collections';
import type { LabelEntry, SeappEntry, SignerEntry } from '../../formats/selinux/contextFiles';
import { RULE, type Policy } from '../../formats/selinux/policy';
import { computeAccess, type Access, type AccessError, type AccessRequest } from './access';
import { parseContext, typeOf } from './context';
import { fileLabeller, genfsEntry, serviceEntry } from './labels';
import { byPrecedence, seappContext, type AppProcess } from './seapp';

export type ServiceKind = 'service' | 'hwservice' | 'vndservice';

/** What a device's SELinux is made of. An entry with no source is from the bundled facts. */
export interface PolicySet extends Record<ServiceKind | 'file', LabelEntry[]> {
  policy: Policy;
  /** "the device's policy", or as in "stock Android 14's policy". */
  origin: string;
  seapp: SeappEntry[];
  signers: SignerEntry[];
}

export interface Label {
  context: string;
  reason: Reason;
  /** From the bundled facts, so a vendor may have given it another. */
  isStock?: boolean;
}

export interface Ruling {
  /** `beyond`: the bundled facts do not cover it. */
  access: Access | AccessError | 'beyond';
  origin: string;
  isStock?: boolean;
}

/** All that can be asked of a policy. Questions and answers are plain data, so that a link can keep those that were used. */
export interface Selinux {
  access: (request: AccessRequest) => Ruling;
  fileLabel: (path: string, className?: string) => Label | null;
  genfsLabel: (filesystem: string, path: string, className: string) => Label | null;
  serviceLabel: (name: string, kind: ServiceKind) => Label | null;
  serviceNames: () => string[];
  appLabel: (process: AppProcess, output: 'domain' | 'type') => Label | null;
  /** The tag that `mac_permissions.xml` gives a key, by the key's name on the device. Null with no such file. */
  signerTag: (signer: string, packageName: string) => { tag: string; reason: Reason } | null;
  /** The domains that may register a service with this label. */
  registrars: (context: string) => string[];
}

const COVERED_FOR_ALL = ['binder', 'service_manager'];

function stockAccess(policy: Policy, request: AccessRequest): Ruling['access'] {
  const source = parseContext(policy, request.scontext);
  const isApp = policy.memberships[source?.type ?? 0]?.includes(policy.values.get('appdomain') ?? -1);
  if (source && !isApp && !COVERED_FOR_ALL.includes(request.className)) return 'beyond';
  const access = computeAccess(policy, request);
  // The facts name only the classes and permissions that some rule allows, and have no ioctl lists.
  if (access === 'unknown class' || access === 'unknown permission') return { isAllowed: false };
  return request.ioctl !== undefined && typeof access !== 'string' && access.isAllowed ? 'beyond' : access;
}

function registrarsOf(policy: Policy, context: string): string[] {
  const targets = policy.memberships[parseContext(policy, context)?.type ?? 0] ?? [];
  const { permissions, rules = [] } = policy.classes.get('service_manager') ?? {};
  const add = permissions?.get('add') ?? 0;
  const sources = new Set(
    rules.flatMap(({ kind, mask, source, target }) =>
      kind === RULE.allow && mask & add && targets.includes(target) ? source : [],
    ),
  );
  return unique(
    policy.memberships.flatMap((own, type) =>
      !policy.attributes.has(type) && own.some((value) => sources.has(value)) ? (policy.names[type] ?? []) : [],
    ),
  ).sort();
}

function signerTagOf(signers: SignerEntry[], signer: string, packageName: string): ReturnType<Selinux['signerTag']> {
  if (signers.length === 0) return null;
  // A key is named by its digest or hash code, unless it is known by its role, as the platform's is.
  const byRole = signers.find((entry) => !entry.packageName && entry.seinfo === signer)?.keys;
  const names = byRole?.map(({ hashCode }) => hashCode) ?? signer.split('+');
  const own = signers.filter(
    ({ keys }) =>
      keys.length === names.length &&
      names.every((name) =>
        keys.some(({ sha256, hashCode }) => name === hashCode || (name.length >= 12 && sha256.startsWith(name))),
      ),
  );
  const entry = own.find((each) => each.packageName === packageName) ?? own.find((each) => !each.packageName);
  return entry
    ? { tag: entry.seinfo, reason: { text: `mac_permissions.xml tags its key ${entry.seinfo}.`, source: entry.source } }
    : { tag: 'default', reason: { text: 'mac_permissions.xml does not name its key, so its tag is default.' } };
}

export function selinuxOf(set: PolicySet): Selinux {
  const { policy, origin } = set;
  const isStock = !policy.subjects;
  const seapp = byPrecedence(set.seapp);
  let labeller: ReturnType<typeof fileLabeller> | undefined;
  function label(context: string, file: string, line: string, source: LabelEntry['source']): Label {
    const text = `${source ? file : `Stock Android’s ${file}`} gives it the label ${typeOf(context)}, since it matches “${line}”.`;
    return { context, reason: { text, source }, isStock: !source };
  }
  const labelOf = (entry: LabelEntry | undefined, file: string): Label | null =>
    entry ? label(entry.context, file, entry.key === '*' ? 'all other names.' : entry.key, entry.source) : null;
  return {
    access: (request) => ({ access: (isStock ? stockAccess : computeAccess)(policy, request), origin, isStock }),
    fileLabel: (path, className) => labelOf((labeller ??= fileLabeller(set.file))(path, className), 'file_contexts'),
    genfsLabel(filesystem, path, className) {
      const entry = genfsEntry(policy, filesystem, path, className);
      const text = `The policy itself labels it ${typeOf(entry?.context ?? '')}, as it does ${entry?.path === '/' ? 'anything else' : `what starts with ${entry?.path}`} in the ${filesystem} filesystem.`;
      return entry ? { context: entry.context, reason: { text }, isStock } : null;
    },
    serviceLabel(name, kind) {
      const isByPrefix = kind === 'service' && !policy.values.has('hwservicemanager');
      return labelOf(serviceEntry(set[kind], name, isByPrefix), `${kind}_contexts`);
    },
    serviceNames: () => set.service.flatMap(({ key }) => (key === '*' ? [] : key)),
    appLabel(process, output) {
      const found = seappContext(seapp, process, output);
      return found
        ? label(
            found.context,
            'seapp_contexts',
            found.entry.text.replace(/ (domain|type)=\S+/g, ''),
            found.entry.source,
          )
        : null;
    },
    signerTag: (signer, packageName) => signerTagOf(set.signers, signer, packageName),
    registrars: (context) => registrarsOf(policy, context),
  };
}
