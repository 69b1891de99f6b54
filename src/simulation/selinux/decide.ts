// A ruling in words: why, what the device logs, and what would change it.

import type { Reason } from '../../base/source';
import type { Answer, Remedy } from '../checks/answer';
import type { AccessRequest } from './access';
import { levelOf, typeOf } from './context';
import type { Ruling, Selinux } from './selinux';

export type DecisionReason =
  | 'rule'
  | 'permissive'
  | 'missing-rule'
  | 'default-label'
  | 'constraint'
  | 'role'
  | 'bounds'
  | 'ioctl'
  | 'undetermined';

export interface Decision {
  verdict: Answer['verdict'];
  reason: DecisionReason;
  why: Reason[];
  remedies: Remedy[];
  /** The line that the device logs. Absent where it logs none. */
  avc?: string;
  /** Decided by the bundled facts, and not by a device's policy. */
  isStock: boolean;
}

/** What the request is about, for the log and for the line that would label it. */
export interface Target {
  path?: string;
  service?: string;
  /** Of the process. */
  name?: string;
  uid?: number;
  /** The label is only what stock Android would give, and the thing itself is not one that stock Android has. */
  mayBeRelabelled?: boolean;
}

const IN_POLICY = 'genfs_contexts';

/** The labels that things get when nobody has given them one, with the file that would, and the new type's attributes. */
const DEFAULT_LABELS = new Map<string, [file: string, attributes: string]>([
  ['device', ['file_contexts', 'dev_type']],
  ['socket_device', ['file_contexts', 'file_type']],
  ['unlabeled', ['file_contexts', 'file_type']],
  ['vendor_file', ['file_contexts', 'vendor_file_type, file_type']],
  ['vendor_data_file', ['file_contexts', 'file_type, data_file_type']],
  ['proc', [IN_POLICY, 'fs_type, proc_type']],
  ['sysfs', [IN_POLICY, 'fs_type, sysfs_type']],
  ['debugfs', [IN_POLICY, 'fs_type, debugfs_type']],
  ['default_android_service', ['service_contexts', 'service_manager_type']],
  ['default_android_hwservice', ['hwservice_contexts', 'hwservice_manager_type']],
  ['default_android_vndservice', ['vndservice_contexts', 'vndservice_manager_type']],
  ['default_prop', ['property_contexts', 'property_type']],
]);

const COMM_LENGTH = 15;
const ENDINGS: Record<string, string> = { default_android_service: 'service', default_prop: 'prop' };
const BRING_POLICY = {
  text: 'Add the device’s own policy: the folders etc/selinux of its system and vendor partitions.',
};

const hex = (command = 0): string => `0x${(command & 0xffff).toString(16)}`;

/** A real line has the pid and the inode where this has an ellipsis. */
function avcLine(request: AccessRequest, { path, service, name, uid }: Target, isPermissive: boolean): string {
  const { scontext, tcontext, className, permission, ioctl } = request;
  const hasWholePath = /^(open|ioctl|getattr|execute_no_trans)$/.test(permission);
  const fields =
    service !== undefined && className.endsWith('service_manager')
      ? ['pid=…', uid !== undefined && `uid=${uid}`, `name=${service}`]
      : [
          name && !name.includes(' ') ? `comm="${name.slice(-COMM_LENGTH)}"` : 'pid=…',
          path && (hasWholePath ? `path="${path}"` : `name="${path.replace(/.*\/(?=.)/, '')}"`),
          ioctl !== undefined && `ioctlcmd=${hex(ioctl)}`,
        ];
  return `avc: denied { ${permission} } for ${fields.filter(Boolean).join(' ')} scontext=${scontext} tcontext=${tcontext} tclass=${className} permissive=${Number(isPermissive)}`;
}

function allowLine({ scontext, className }: AccessRequest, type: string, permissions: string[]): string {
  const list = permissions.length > 1 ? `{ ${permissions.join(' ')} }` : permissions.join();
  return `allow ${typeOf(scontext)} ${type === typeOf(scontext) ? 'self' : type}:${className} ${list};`;
}

function waysToLabel(request: AccessRequest, { path, service }: Target, permissions: string[]): Remedy[] {
  const old = typeOf(request.tcontext);
  const [file, attributes] = DEFAULT_LABELS.get(old) ?? [];
  const stem = (service ?? path?.replace(/.*\//, '') ?? 'my').replace(/\W+/g, '_').replace(/^[\d_]+|[\d_]+$/g, '');
  const own = stem.toLowerCase() || 'my';
  const type = file === IN_POLICY ? `${old}_${own}` : `${own}_${ENDINGS[old] ?? old.replace(/.*_/, '')}`;
  const key =
    file === IN_POLICY
      ? `genfscon ${old} ${path?.replace(/^\/(proc|sys\/kernel\/debug|sys)/, '') ?? 'PATH'}`
      : (service ?? path?.replace(/[.^$?*+|[\](){}\\]/g, '\\$&') ?? 'NAME');
  // An app runs with categories, so a constraint lets it write only what is trusted.
  const isTrusted = levelOf(request.scontext).includes(':') && permissions.includes('write');
  return [
    {
      text: `Give it a label of its own, and allow that. A rule for the default label, ${old}, would open everything else that has none.`,
      snippet: [
        `# ${file}`,
        `${key} u:object_r:${type}:s0`,
        `# ${typeOf(request.scontext)}.te`,
        `type ${type}, ${attributes}${isTrusted ? ', mlstrustedobject' : ''};`,
        allowLine(request, type, permissions),
      ].join('\n'),
    },
  ];
}

function unknown(request: AccessRequest, { access, origin, isStock = false }: Ruling): Decision {
  const [domain, type] = [typeOf(request.scontext), typeOf(request.tcontext)];
  const text =
    access === 'beyond'
      ? request.ioctl === undefined
        ? `What is bundled of ${origin} covers apps, and ${domain} is not an app’s domain.`
        : `A rule allows ioctl, but the lists of commands in ${origin} are not bundled.`
      : access === 'invalid scontext' || access === 'invalid tcontext'
        ? `There is no ${access === 'invalid scontext' ? `domain ${domain}` : `label ${type}`} like this in ${origin}, so it is ${isStock ? 'a vendor’s, or another release’s' : 'from another build'}.`
        : `There is no ${request.className} ${request.permission} in ${origin}.`;
  return { verdict: 'undetermined', reason: 'undetermined', why: [{ text }], remedies: [BRING_POLICY], isStock };
}

/** May `scontext` do this to `tcontext`? `alongWith` names the other permissions that a new rule should have. */
export function decide(
  selinux: Selinux,
  request: AccessRequest,
  target: Target = {},
  alongWith: string[] = [],
): Decision {
  const ruling = selinux.access(request);
  const { access, origin, isStock = false } = ruling;
  if (typeof access === 'string') return unknown(request, ruling);
  const { scontext, tcontext, className, permission } = request;
  const [domain, type] = [typeOf(scontext), typeOf(tcontext)];
  if (access.isAllowed) {
    const why = [{ text: `A rule of ${origin} lets it: ${access.rule}` }];
    return { verdict: 'granted', reason: 'rule', why, remedies: [], isStock };
  }
  const permissions = [...new Set([permission, ...alongWith])];
  const isDefault = !access.by && DEFAULT_LABELS.has(type) && className !== 'dir';
  if (!access.by && DEFAULT_LABELS.has(type) && target.mayBeRelabelled) {
    const text = `Stock Android has no label for it but the default, ${type}, which ${domain} may not ${permission}. Only the vendor’s policy can say whether it has its own.`;
    const remedies = [BRING_POLICY, ...waysToLabel(request, target, permissions)];
    return { verdict: 'undetermined', reason: 'undetermined', why: [{ text }], remedies, isStock };
  }
  const noCure = `Although ${origin} has ${access.rule?.slice(0, -1)},`;
  const explanations: Record<NonNullable<typeof access.by> | 'missing-rule' | 'default-label', [string, Remedy[]]> = {
    'missing-rule': [
      `No rule of ${origin} allows ${domain} to ${permission} a ${className} labelled ${type}.`,
      [
        {
          text: 'In a ROM of your own, add the rule. If a neverallow forbids it, the build fails: then have a service do the work.',
          snippet: allowLine(request, type, permissions),
        },
      ],
    ],
    'default-label': [
      `It has only the default label, ${type}, and no rule of ${origin} allows ${domain} to ${permission} that.`,
      isDefault ? waysToLabel(request, target, permissions) : [],
    ],
    constraint: [
      `${noCure} a constraint refuses, which no allow rule can cure: the process is at level ${levelOf(scontext)}, and the ${className} at ${levelOf(tcontext)}.`,
      [
        {
          text: levelOf(tcontext).includes(':')
            ? 'The categories keep apps and users apart. Have the owner pass a file descriptor, or share it through a content provider.'
            : 'In a ROM of your own, mark the label as one that every level may use.',
          snippet: levelOf(tcontext).includes(':') ? undefined : `typeattribute ${type} mlstrustedobject;`,
        },
      ],
    ],
    role: [`${noCure} the role would change, and no rule allows that.`, [{ text: 'Keep the role of the process.' }]],
    bounds: [
      `${noCure} ${domain} is bounded by a domain that may not do this.`,
      [{ text: 'Allow it to the bounding domain too.' }],
    ],
    ioctl: [
      `${noCure} command ${hex(request.ioctl)} is not on its list.`,
      [{ text: 'Add the command.', snippet: `allowxperm ${domain} ${type}:${className} ioctl ${hex(request.ioctl)};` }],
    ],
  };
  const reason = access.by ?? (isDefault ? 'default-label' : 'missing-rule');
  const [text, remedies] = explanations[reason];
  const why = [
    access.constraint && `The constraint on ${className} ${permission} is: ${access.constraint}`,
    text,
    access.isSilent && 'A dontaudit rule keeps this out of the log, so there is no avc line.',
    access.isPermissive && `But ${domain} is permissive, so this is only logged.`,
  ].flatMap((line) => (line ? { text: line } : []));
  const avc = access.isSilent ? undefined : avcLine(request, target, access.isPermissive ?? false);
  return access.isPermissive
    ? { verdict: 'granted', reason: 'permissive', why, remedies, avc, isStock }
    : { verdict: 'denied', reason, why, remedies, avc, isStock };
}

/** Decides each permission in turn, as the kernel meets them, and returns the first that is not simply allowed. */
export function decideAll(
  selinux: Selinux,
  request: Omit<AccessRequest, 'permission'>,
  permissions: [string, ...string[]],
  target: Target = {},
): Decision {
  const decisions = permissions.map((permission) => decide(selinux, { ...request, permission }, target, permissions));
  return decisions.find(({ reason }) => reason !== 'rule') ?? (decisions[0] as Decision);
}
