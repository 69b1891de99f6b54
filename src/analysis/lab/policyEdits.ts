import { FIRST_API_WITH_POLICY } from '../../platform/selinux/firstRelease';

/** New files for the source tree, and what the board's configuration needs for them. */
export interface PolicyEdits {
  files: [path: string, lines: string[]][];
  notes: string[];
}

const FIRST_API_WITH_VENDOR_POLICY = 26;
const FIRST_API_WITH_PRIV_APP_DOMAIN = 24;

/** The domains that the holders of a permission of this level run in. */
function domainsOf(api: number, level: string): string[] {
  const isPrivileged = /privileged|system/i.test(level);
  const ordinary = api >= FIRST_API_WITH_VENDOR_POLICY ? 'untrusted_app_all' : 'untrusted_app';
  const privileged = api >= FIRST_API_WITH_PRIV_APP_DOMAIN ? 'priv_app' : ordinary;
  const isForAll = !/signature|internal/.test(level);
  return [
    ...new Set([isForAll && ordinary, (isForAll || isPrivileged) && privileged, 'platform_app', 'system_app']),
  ].filter((domain) => domain !== false);
}

/** A group opens nothing until its file has a label, and a rule lets apps at that label. A device node stands for the file. */
export function policyEdits(api: number, group: string, declarations: string): PolicyEdits {
  if (api < FIRST_API_WITH_POLICY) return { files: [], notes: [] };
  const folder = `device/custom/${group}`;
  const level = /protectionLevel="([^"]*)/.exec(declarations)?.[1] ?? 'normal';
  const node = `/dev/${group.replace(/^(vendor|system_ext|system|odm|product)_/, '')}`;
  const type = `${group}_device`;
  const setting = api >= 29 ? 'BOARD_VENDOR_SEPOLICY_DIRS' : 'BOARD_SEPOLICY_DIRS';
  return {
    files: [
      [`${folder}/sepolicy/file_contexts`, [`${node} u:object_r:${type}:s0`]],
      [
        `${folder}/sepolicy/${group}.te`,
        [
          '# Apps run with categories, so a constraint lets them write only what is an mlstrustedobject.',
          `type ${type}, dev_type, mlstrustedobject;`,
          `allow { ${domainsOf(api, level).join(' ')} } ${type}:chr_file rw_file_perms;`,
        ],
      ],
    ],
    notes: [
      `A gid alone opens nothing: SELinux must allow it too. The patch labels ${node}; put your own node's name there.`,
      `Add ${setting} += ${folder}/sepolicy to BoardConfig.mk${api < 23 ? ', with both files in BOARD_SEPOLICY_UNION' : ''}, and "${node} 0660 system ${group}" to the device's ueventd.rc.`,
    ],
  };
}
